package io.r2d.gateway.internal.delivery;

import io.netty.channel.EventLoop;
import io.r2d.diameter.internal.peer.LocalNode;
import io.r2d.diameter.internal.peer.PeerTable;
import io.r2d.diameter.internal.transport.DiameterNode;
import io.r2d.gateway.internal.loop.Loops;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Delivers through the peer table, on the event loop that owns it. */
public final class PeerCourier implements Courier {
    private final EventLoop loop;
    private final Supplier<PeerTable> peers;
    private final LocalNode local;
    private final Supplier<Duration> timeout;

    /** Journeys that wait for a peer to come up. Each is a request in flight, and those are limited. */
    private final List<Journey> parked = new ArrayList<>();

    public PeerCourier(EventLoop loop, Supplier<PeerTable> peers, LocalNode local, Supplier<Duration> timeout) {
        this.loop = loop;
        this.peers = peers;
        this.local = local;
        this.timeout = timeout;
    }

    @Override
    public void deliver(Parcel parcel, Executor home, Consumer<Delivery> done) {
        Consumer<Delivery> atHome = Loops.fromLoop(loop, home, done);
        // Through the queue even on the same loop, so that the requests of a batch are encoded together.
        loop.execute(() -> start(parcel, atHome));
    }

    private void start(Parcel parcel, Consumer<Delivery> done) {
        long deadline = parcel.transaction().deadline(timeout.get());
        new Journey(parcel, peers.get(), local.nextEndToEnd(), deadline, this::park, done).go();
    }

    private void park(Journey journey) {
        if (parked.isEmpty()) {
            loop.schedule(this::resume, DiameterNode.TICK.toNanos(), TimeUnit.NANOSECONDS);
        }
        parked.add(journey);
    }

    private void resume() {
        List<Journey> waiting = List.copyOf(parked);
        parked.clear();
        waiting.forEach(Journey::go);
    }
}
