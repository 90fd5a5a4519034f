package io.r2d.diameter.internal.peer;

import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.peer.PeerStatus.Phase;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A peer table on fake links and a fake clock. Tw and the longest pause are 30 seconds, a request has 4. */
final class FakeNode {
    final LocalNode local = new LocalNode(
            new Identity(Messages.US, "example.org"), List.of(1, 3), List.of(), Instant.ofEpochSecond(1_700_000_000));
    final RecordingHandler handler = new RecordingHandler(local);
    final List<FakeLink> dials = new ArrayList<>();
    final PeerTable table = new PeerTable(local, this::dial, handler, this::now);
    boolean outOfSockets;

    /** The clock wraps around in every test, as System.nanoTime may. */
    private long now = Long.MAX_VALUE - 100_000_000;

    static PeerSettings at(String host, int port) {
        InetSocketAddress address = port == 0 ? null : InetSocketAddress.createUnresolved("198.51.100.5", port);
        return new PeerSettings(host, address, null, Duration.ofSeconds(30), Duration.ofSeconds(30));
    }

    static PeerSettings incoming(String host) {
        return at(host, 0);
    }

    void list(PeerSettings... peers) {
        table.adopt(List.of(peers));
        table.retain(List.of(peers));
    }

    /** Lists one peer and goes as far as our CER. */
    FakeLink awaitingCea(String host) {
        list(at(host, 3868));
        return lastDial().connect();
    }

    /** An open connection with the usual peer, the CER forgotten. */
    FakeLink open() {
        list(at(Messages.PEER, 3868));
        return greet(lastDial());
    }

    FakeLink greet(FakeLink link) {
        Message cer = link.connect().sent.remove(0);
        return link.receive(Messages.answer(cer, 2001, Messages.NASREQ));
    }

    FakeLink accept() {
        FakeLink link = new FakeLink(null, table);
        table.accepted(link);
        return link;
    }

    FakeLink lastDial() {
        return dials.get(dials.size() - 1);
    }

    Peer peer() {
        return table.find(Messages.PEER);
    }

    Phase phase() {
        return table.statuses().get(0).phase();
    }

    String problem() {
        return table.statuses().get(0).problem();
    }

    /** Sends an AAR. The list gets every outcome that it is given. */
    List<Outcome> ask(String session) {
        List<Outcome> outcomes = new ArrayList<>();
        ask(session, 4000, outcomes::add);
        return outcomes;
    }

    void ask(String session, long millis, Consumer<Outcome> outcome) {
        ask(peer(), session, millis, outcome);
    }

    void ask(Peer peer, String session, long millis, Consumer<Outcome> outcome) {
        peer.send(Messages.inSession(265, session), now + millis * 1_000_000, outcome);
    }

    /** Moves the clock without running the timers. */
    void skip(long millis) {
        now += millis * 1_000_000;
    }

    void pass(long millis) {
        for (long done = 0; done < millis; done += 50) {
            skip(50);
            table.tick();
        }
    }

    /** How many milliseconds it takes, up to an hour. */
    long passUntil(BooleanSupplier condition) {
        for (long millis = 0; millis < 3_600_000; millis += 50) {
            if (condition.getAsBoolean()) {
                return millis;
            }
            pass(50);
        }
        throw new AssertionError("not within an hour");
    }

    long passUntilDial() {
        int before = dials.size();
        return passUntil(() -> dials.size() > before);
    }

    private long now() {
        return now;
    }

    private Link dial(InetSocketAddress address, PeerTls tls, Link.Owner owner) {
        if (outOfSockets) {
            throw new IllegalStateException("Too many open files");
        }
        dials.add(new FakeLink(address, owner));
        return lastDial();
    }
}
