package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each common mistake, made three times, gives one line that names the setting to change. */
class MistakesIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static R2d gateway;
    private static AdminPort admin;

    @BeforeAll
    static void start() throws IOException {
        gateway = new R2d(LAB);
        admin = new AdminPort(gateway.adminPort);
        gateway.start(gateway.configuration(R2d.peer("aaa.example.net", Lab.freePort()))
                        .replace("  clients:\n", """
                  clients:
                    - {name: mistyped, address: 127.0.0.2, secret: not-the-secret-of-the-nas}
                    - {name: strict, address: 127.0.0.3, secret: a-secret-of-its-own, require-message-authenticator: true}
                """)
                + "routes: [{match: {realm: example.net}, to: [aaa.example.net]}]\n");
        gateway.program().waitForLog("radius.acct listens");
    }

    @ParameterizedTest
    @CsvSource({
        "127.0.0.2, true, r2d_drops_total, bad_message_authenticator, secret",
        "127.0.0.9, true, r2d_drops_total, unknown_client, radius.clients",
        "127.0.0.3, false, r2d_drops_total, missing_message_authenticator, require-message-authenticator",
        "127.0.0.1, true, r2d_request_failures_total, no_route, routes"
    })
    void aMistakeAtTheNas(String source, boolean signed, String metric, String reason, String setting)
            throws Exception {
        try (DatagramSocket nas = new DatagramSocket(new InetSocketAddress(source, 0))) {
            for (int id = 0; id < 3; id++) {
                byte[] request =
                        RadiusBytes.login(id, "alice@example.com", "wonderland").request();
                if (!signed) {
                    // The first attribute is Message-Authenticator; this makes it a Class.
                    request[20] = 25;
                }
                nas.send(new DatagramPacket(request, request.length, Lab.LOOPBACK, gateway.authPort));
            }
            admin.waitForMetrics(metric + "{reason=\"" + reason + "\"} 3.0");
        }
        assertThat(linesOf(gateway, reason + ":")).singleElement().asString().contains(setting);
    }

    @Test
    void aServerThatRefusesOurCer() throws Exception {
        ServerSocket server = LAB.own(new ServerSocket(0, 1, Lab.LOOPBACK));
        server.setSoTimeout((int) Program.PATIENCE.toMillis());
        R2d refused = new R2d(LAB);
        refused.start(
                refused.configuration(R2d.peer("aaa.example.net", server.getLocalPort())) + "  reconnect: 50ms\n");
        for (int i = 0; i < 3; i++) {
            Socket connection = LAB.own(server.accept());
            byte[] cer = DiameterBytes.read(connection.getInputStream());
            // RFC 6733 section 5.3: an error answer with DIAMETER_UNKNOWN_PEER, under the request's identifiers.
            byte[] cea = DiameterBytes.message(
                    0x20,
                    257,
                    0,
                    List.of(
                            DiameterBytes.avp(268, 3010),
                            DiameterBytes.avp(264, "aaa.example.net"),
                            DiameterBytes.avp(296, "example.net")));
            connection
                    .getOutputStream()
                    .write(ByteBuffer.wrap(cea).put(12, cer, 12, 8).array());
        }
        AdminPort port = new AdminPort(refused.adminPort);
        port.waitForMetrics("r2d_peer_failures_total{peer=\"aaa.example.net\"} 3.0");
        assertThat(linesOf(refused, "3010")).singleElement().asString().contains("identity.host");
    }

    /** The log is written in order, so once a later line is there, all earlier ones are. */
    private static List<String> linesOf(R2d logging, String text) throws IOException {
        int before = logging.program().err().split("Reloaded", -1).length;
        logging.program().signal("HUP");
        logging.program().waitFor("reloading", () -> logging.program().err().split("Reloaded", -1).length > before);
        return logging.program()
                .err()
                .lines()
                .filter(line -> line.contains(text))
                .toList();
    }
}
