package io.r2d.harness.internal.load;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.util.NetUtil;
import io.r2d.gateway.internal.loop.Loops;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** One run: its threads and lines, the warm-up, and the part that counts. */
public final class Load {
    private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

    private final Server server;
    private final Script script;
    private final Pace pace;
    private final List<Worker> workers = new ArrayList<>();
    private volatile Tally tally;
    private volatile boolean interrupted;

    private record Worker(EventLoop loop, Line line) implements Driver.Time {
        @Override
        public long now() {
            return System.nanoTime();
        }

        @Override
        public void after(long nanos, Runnable task) {
            loop.schedule(task, nanos, TimeUnit.NANOSECONDS);
        }
    }

    /** Lines outlive the warm-up, so they report to whichever tally is current. */
    private final class Current implements Line.Events {
        @Override
        public void retransmitted() {
            tally.retransmitted();
        }

        @Override
        public void late() {
            tally.late();
        }

        @Override
        public void discarded(String why) {
            tally.discarded(why);
        }

        @Override
        public void broken(String why) {
            tally.broken(why);
        }
    }

    public Load(Server server, Script script, Pace pace) {
        this.server = server;
        this.script = script;
        this.pace = pace;
        this.tally = newTally(pace);
    }

    /**
     * Runs to the end, and tells {@code progress} of each second after the warm-up.
     *
     * @throws IOException if a Diameter server cannot be reached
     */
    public Report run(Duration warmUp, Consumer<Report.Sample> progress) throws IOException {
        int threads = server instanceof Server.Radius radius ? Math.min(radius.threads(), pace.concurrency()) : 1;
        EventLoopGroup loops = Loops.start("r2d-load", threads);
        try {
            if (server instanceof Server.Radius radius) {
                for (int i = 0; i < threads; i++) {
                    EventLoop loop = loops.next();
                    workers.add(new Worker(loop, new RadiusLine(radius, script, loop, new Current())));
                }
                return measure("RADIUS " + text(script.logins() ? radius.auth() : radius.acct()), warmUp, progress);
            }
            Server.Diameter diameter = (Server.Diameter) server;
            try (DiameterLine line = new DiameterLine(diameter, script, loops.next(), new Current())) {
                line.connect(pace.timeout());
                workers.add(new Worker(loops.next(), line));
                return measure("Diameter " + text(diameter.address()), warmUp, progress);
            }
        } finally {
            Loops.stop(loops);
        }
    }

    /** Begins no more sessions, and lets those under way end. Safe on any thread. */
    public void interrupt() {
        interrupted = true;
    }

    private Report measure(String name, Duration warmUp, Consumer<Report.Sample> progress) {
        if (!warmUp.isZero() && !tally.isBrokenOff()) {
            drive(pace.lasting(warmUp), sample -> {});
        }
        if (!tally.isBrokenOff()) {
            drive(pace, progress);
        }
        return tally.report(name, System.nanoTime());
    }

    private void drive(Pace phase, Consumer<Report.Sample> progress) {
        tally = newTally(phase);
        List<Driver> drivers = IntStream.range(0, workers.size())
                .mapToObj(
                        i -> new Driver(script, phase, workers.get(i).line(), tally, workers.get(i), i, workers.size()))
                .toList();
        CompletableFuture<Boolean> finished = CompletableFuture.allOf(
                        drivers.stream().map(Driver::finished).toArray(CompletableFuture<?>[]::new))
                .thenApply(all -> true);
        for (long second = 1; ; second++) {
            if (interrupted) {
                tally.broken("interrupted");
            }
            for (int i = 0; i < drivers.size(); i++) {
                workers.get(i).loop().execute(drivers.get(i)::pump);
            }
            long wait = tally.start() + second * SECOND - System.nanoTime();
            if (finished.copy()
                    .completeOnTimeout(false, wait, TimeUnit.NANOSECONDS)
                    .join()) {
                return;
            }
            if (wait > 0) {
                progress.accept(tally.sample(System.nanoTime()));
            }
        }
    }

    /** The name has the form that RFC 6733 section 8.8 gives the middle of a Session-Id. */
    private static Tally newTally(Pace phase) {
        String run = Instant.now().getEpochSecond() + ";"
                + ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE);
        return new Tally(run, phase, System.nanoTime());
    }

    private static String text(InetSocketAddress address) {
        return NetUtil.toSocketAddressString(address.getHostString(), address.getPort());
    }
}
