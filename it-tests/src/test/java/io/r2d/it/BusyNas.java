package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * A NAS with many logins at once, each for a user of its own and every fifth with a wrong password. It sends the same
 * bytes again when no reply comes, and checks that each reply is the right one for its user.
 */
final class BusyNas implements AutoCloseable {
    private static final int LINES = 16;
    private static final int MAX_LOGINS = 200_000;
    private static final Duration MAX_TIME = Duration.ofMinutes(2);
    private static final Duration PAUSE = Duration.ofMillis(5);
    private static final int TRIES = 12;

    private final InetSocketAddress gateway;
    private final Duration retransmitAfter;
    private final long end = System.nanoTime() + MAX_TIME.toNanos();
    private final ExecutorService lines = Executors.newFixedThreadPool(LINES);
    private final AtomicInteger started = new AtomicInteger();
    private final AtomicInteger retransmissions = new AtomicInteger();
    private final Map<String, AtomicInteger> acceptsByServer = new ConcurrentHashMap<>();
    private final Queue<String> faults = new ConcurrentLinkedQueue<>();
    private volatile boolean stopping;

    BusyNas(R2d gateway, Duration retransmitAfter) {
        this.gateway = new InetSocketAddress(Lab.LOOPBACK, gateway.authPort);
        this.retransmitAfter = retransmitAfter;
        for (int i = 0; i < LINES; i++) {
            lines.execute(this::serveOneLine);
        }
    }

    /** Waits until a server has accepted this many more users. */
    void waitForAccepts(ErlangServer server, int more) {
        int goal = acceptsFrom(server) + more;
        Program.waitUntil(
                more + " more accepts from " + server.host, () -> acceptsFrom(server) >= goal || !faults.isEmpty());
        assertThat(faults).isEmpty();
    }

    int acceptsFrom(ErlangServer server) {
        return counter(server.host).get();
    }

    int retransmissions() {
        return retransmissions.get();
    }

    /** Lets the logins in progress end, and returns those that got no reply or a wrong one. */
    List<String> finish() {
        stopping = true;
        lines.shutdown();
        Program.waitUntil("the last logins end", lines::isTerminated);
        return List.copyOf(faults);
    }

    @Override
    public void close() {
        stopping = true;
        lines.shutdownNow();
    }

    private void serveOneLine() {
        try (DatagramSocket socket = new DatagramSocket(0, Lab.LOOPBACK)) {
            socket.setSoTimeout((int) retransmitAfter.toMillis());
            for (int identifier = 0;
                    !stopping && System.nanoTime() - end < 0 && started.get() < MAX_LOGINS;
                    identifier++) {
                login(socket, identifier & 0xff, started.incrementAndGet());
                LockSupport.parkNanos(PAUSE.toNanos());
            }
        } catch (IOException | GeneralSecurityException | RuntimeException e) {
            faults.add(e.toString());
        }
    }

    private void login(DatagramSocket socket, int identifier, int number) throws IOException, GeneralSecurityException {
        String user = "user-" + number + "@" + ErlangServer.REALM;
        boolean genuine = number % 5 != 0;
        RadiusBytes login = RadiusBytes.login(identifier, user, genuine ? ErlangServer.passwordOf(user) : "a guess");
        byte[] reply = exchange(socket, login);
        if (reply == null) {
            faults.add(user + ": no reply");
        } else if (!login.isAnsweredBy(reply) || !isRight(reply, user, genuine)) {
            faults.add(user + ": wrong reply " + HexFormat.of().formatHex(reply));
        } else if (genuine) {
            counter(RadiusBytes.text(reply, RadiusBytes.REPLY_MESSAGE)).incrementAndGet();
        }
    }

    private static boolean isRight(byte[] reply, String user, boolean genuine) {
        return genuine
                ? reply[0] == RadiusBytes.ACCEPT
                        && RadiusBytes.text(reply, RadiusBytes.FILTER_ID).equals(user)
                : reply[0] == RadiusBytes.REJECT
                        && RadiusBytes.text(reply, RadiusBytes.REPLY_MESSAGE).equals("Wrong password");
    }

    private byte[] exchange(DatagramSocket socket, RadiusBytes login) throws IOException {
        byte[] request = login.request();
        for (int tries = 0; tries < TRIES && !Thread.currentThread().isInterrupted(); tries++) {
            socket.send(new DatagramPacket(request, request.length, gateway));
            DatagramPacket reply = new DatagramPacket(new byte[4096], 4096);
            try {
                // A retransmission can bring a second copy of the previous reply.
                do {
                    socket.receive(reply);
                } while (reply.getData()[1] != request[1]);
                return Arrays.copyOf(reply.getData(), reply.getLength());
            } catch (SocketTimeoutException e) {
                retransmissions.incrementAndGet();
            }
        }
        return null;
    }

    private AtomicInteger counter(String server) {
        return acceptsByServer.computeIfAbsent(server, key -> new AtomicInteger());
    }
}
