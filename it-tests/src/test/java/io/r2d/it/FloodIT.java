package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** One client sends far more than the server answers, while another goes about its business. */
class FloodIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static final int IN_FLIGHT = 400;
    private static final int PER_CLIENT = 100;
    private static final int MAX_FLOOD = 200_000;
    private static final int BURST = 50;

    private final AtomicInteger flooded = new AtomicInteger();
    private volatile boolean flooding = true;

    @Test
    void aFloodingClientIsHeldToItsShareAndTheOtherIsServed() throws Exception {
        ErlangServer server = new ErlangServer(LAB, "aaa.example.net");
        R2d gateway = new R2d(LAB);
        gateway.start(R2d.withClient(gateway.configuration(server.asPeer()), "noisy", "127.0.0.2")
                        + "  timeout: 60s\nlimits: {in-flight: %d, in-flight-per-client: %d}\n"
                                .formatted(IN_FLIGHT, PER_CLIENT))
                .waitUntilReady();
        server.waitForPeer(R2d.HOST);
        DatagramSocket noisy = LAB.own(new DatagramSocket(new InetSocketAddress("127.0.0.2", 0)));
        noisy.connect(Lab.LOOPBACK, gateway.authPort);

        CompletableFuture<Void> flood = CompletableFuture.runAsync(() -> flood(noisy));
        Program.waitUntil("the flood is far past every limit", () -> flooded.get() > 10 * IN_FLIGHT);
        BusyNas nas = LAB.own(new BusyNas(gateway, Duration.ofSeconds(2)));
        nas.waitForAccepts(server, 1000);
        assertThat(flood).as("the flood lasts").isNotDone();
        flooding = false;
        flood.join();

        assertThat(nas.finish()).isEmpty();
        assertThat(server.requests().stream()
                        .filter(request -> request.avps().contains("User-Name=held"))
                        .count())
                .isBetween(1L, (long) PER_CLIENT);
        assertThat(gateway.program().err().lines().filter(line -> line.contains("limits.in-flight")))
                .hasSizeBetween(1, 3)
                .allSatisfy(line -> assertThat(line).contains("noisy", "limits.in-flight-per-client"));
    }

    /** The server holds back its answers to this user, so that every request admitted stays in flight. */
    private void flood(DatagramSocket socket) {
        try {
            while (flooding && flooded.incrementAndGet() < MAX_FLOOD) {
                byte[] request =
                        RadiusBytes.login(flooded.get(), "held", "anything").request();
                socket.send(new DatagramPacket(request, request.length));
                if (flooded.get() % BURST == 0) {
                    LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
                }
            }
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
