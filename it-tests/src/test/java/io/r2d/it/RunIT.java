package io.r2d.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code r2d run}: starting, readiness, and what arrives on its ports. */
class RunIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static ErlangServer server;

    @BeforeAll
    static void start() throws IOException {
        server = new ErlangServer(LAB, "aaa.example.net");
    }

    @Test
    void aRadiusAddressInUseIsNamed() throws IOException {
        R2d gateway = new R2d(LAB);
        LAB.own(new DatagramSocket(gateway.acctPort, Lab.LOOPBACK));

        assertCannotStart(gateway, gateway.configuration(server.asPeer()), gateway.acctPort);
    }

    @Test
    void anAdminAddressInUseIsNamed() throws IOException {
        R2d gateway = new R2d(LAB);
        LAB.own(new ServerSocket(gateway.adminPort, 1, Lab.LOOPBACK));

        assertCannotStart(gateway, gateway.configuration(server.asPeer()), gateway.adminPort);
    }

    /** With SO_REUSEPORT the kernel would let both bind, and share the requests between them. */
    @Test
    void aSecondGatewayCannotShareTheRadiusPortOfTheFirst() throws IOException {
        R2d first = R2d.before(LAB, server.asPeer());
        R2d second = new R2d(LAB);
        String configuration =
                second.configuration(server.asPeer()).replace(":" + second.authPort, ":" + first.authPort);

        assertCannotStart(second, configuration, first.authPort);
    }

    @Test
    void itIsAliveAllAlongAndReadyOnlyWhileAPeerIsOpen() throws IOException {
        int port = Lab.freePort();
        R2d gateway = new R2d(LAB);
        gateway.start(gateway.configuration(R2d.peer("late.example.net", port)));
        gateway.program().waitFor("being alive", () -> gateway.get("/healthz") == 200);
        assertThat(gateway.get("/readyz")).isEqualTo(503);

        ErlangServer late = new ErlangServer(LAB, "late.example.net", "127.0.0.1", port);
        gateway.waitUntilReady();
        late.program().close();

        gateway.program().waitFor("being unready", () -> gateway.get("/readyz") == 503);
        assertThat(gateway.get("/healthz")).isEqualTo(200);
    }

    @Test
    void garbageGetsNoReplyAndTheNextRequestIsServed() throws Exception {
        ErlangServer own = new ErlangServer(LAB, "own.example.net");
        R2d gateway = R2d.before(LAB, own.asPeer());
        own.waitForPeer(R2d.HOST);
        byte[] spoilt = RadiusBytes.login(1, "mallory", ErlangServer.passwordOf("mallory"))
                .request();
        byte[] overrun = spoilt.clone();
        overrun[21] = (byte) 255;
        byte[] forged = spoilt.clone();
        forged[22] ^= 1;
        RadiusBytes good = RadiusBytes.login(2, "alice", ErlangServer.passwordOf("alice"));
        DatagramSocket nas = LAB.own(new DatagramSocket(0, Lab.LOOPBACK));
        nas.connect(Lab.LOOPBACK, gateway.authPort);
        nas.setSoTimeout((int) Program.PATIENCE.toMillis());

        for (byte[] datagram : List.of(
                new byte[0],
                "GET / HTTP/1.1\r\nHost: gw\r\n\r\n".getBytes(UTF_8),
                Arrays.copyOf(spoilt, 30),
                overrun,
                forged,
                good.request())) {
            nas.send(new DatagramPacket(datagram, datagram.length));
        }
        DatagramPacket first = new DatagramPacket(new byte[4096], 4096);
        nas.receive(first);

        byte[] reply = Arrays.copyOf(first.getData(), first.getLength());
        assertThat(good.isAnsweredBy(reply)).isTrue();
        assertThat(reply[0]).isEqualTo((byte) RadiusBytes.ACCEPT);
        assertThat(own.program().out()).doesNotContain("mallory");
        List.of("bad_length", "bad_attribute_length", "bad_message_authenticator")
                .forEach(gateway.program()::waitForLog);
        assertThat(gateway.program().err()).doesNotContain("\tat ");
    }

    @Test
    void bothSidesWorkOverIpv6() throws IOException {
        assumeTrue(NetworkInterface.getByInetAddress(InetAddress.getByName("::1")) != null, "loopback has no IPv6");
        ErlangServer six = new ErlangServer(LAB, "six.example.net", "::1", Lab.freePort());
        R2d gateway = new R2d(LAB);
        String configuration = gateway.configuration("{host: %s, connect: \"[::1]:%d\"}".formatted(six.host, six.port))
                .replace("127.0.0.1:" + gateway.authPort, "[::1]:" + gateway.authPort);
        gateway.start(R2d.withClient(configuration, "six", "::1")).waitUntilReady();
        six.waitForPeer(R2d.HOST);

        Radclient.Reply reply = new Radclient(LAB, "[::1]", gateway.authPort, gateway.acctPort, R2d.SECRET)
                .login("alice", "NAS-IPv6-Address = 2001:db8::1");

        assertThat(reply.code()).isEqualTo("Access-Accept");
        assertThat(six.received("CER", "Origin-Host=" + R2d.HOST).avps()).contains("Host-IP-Address={0,0,0,0,0,0,0,1}");
        assertThat(six.received("AAR", "User-Name=alice").avps())
                .contains("NAS-IPv6-Address=0x20010db8000000000000000000000001");
    }

    private static void assertCannotStart(R2d gateway, String configuration, int port) throws IOException {
        Program run = gateway.start(configuration).program().finish();

        assertThat(run.err()).contains("127.0.0.1:" + port, "in use").doesNotContain("\tat ", "Exception");
        assertThat(run.status()).isEqualTo(1);
    }
}
