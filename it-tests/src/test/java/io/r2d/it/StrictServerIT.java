package io.r2d.it;

import static io.r2d.it.DiameterBytes.avp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The Erlang server's silence about r2d's requests means something only if it refuses wrong ones. */
class StrictServerIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static final String CLIENT = "client.example.org";
    private static ErlangServer server;
    private static Socket connection;

    @BeforeAll
    static void connect() throws IOException {
        server = new ErlangServer(LAB, "aaa.example.net");
        connection = LAB.own(new Socket(Lab.LOOPBACK, server.port));
        connection.setSoTimeout((int) Program.PATIENCE.toMillis());
        List<byte[]> capabilities = List.of(
                avp(264, CLIENT),
                avp(296, "example.org"),
                avp(257, DiameterBytes.M, new byte[] {0, 1, 127, 0, 0, 1}),
                avp(266, 0),
                avp(269, 0, "test".getBytes(UTF_8)),
                avp(258, 1),
                avp(258, 5));
        assertThat(resultOf(DiameterBytes.message(DiameterBytes.REQUEST, 257, 0, capabilities)))
                .isEqualTo(2001);
        server.waitForPeer(CLIENT);
    }

    @Test
    void acceptsARequestThatKeepsToTheGrammar() throws IOException {
        assertThat(login(avp(5, 7), avp(61, 19), avp(89, 0, new byte[1]))).isEqualTo(2001);
    }

    @Test
    void refusesAnMBitOnAnAvpThatTheCommandDoesNotList() throws IOException {
        assertThat(login(avp(44, "Acct-Session-Id is for ACR"))).isEqualTo(5001);
    }

    @Test
    void refusesAListedAvpWithoutItsMBit() throws IOException {
        assertThat(login(avp(5, 0, new byte[4]))).isEqualTo(3009);
    }

    @Test
    void refusesASingleAvpTwice() throws IOException {
        assertThat(login(avp(5, 1), avp(5, 2))).isEqualTo(5009);
    }

    @Test
    void refusesANumberOfTheWrongSize() throws IOException {
        assertThat(login(avp(5, DiameterBytes.M, new byte[3]))).isEqualTo(5014);
    }

    @Test
    void refusesAMandatoryGroupThatLacksAMember() throws IOException {
        assertThat(login(avp(401, DiameterBytes.M, avp(64, 13)))).isEqualTo(5005);
    }

    @Test
    void refusesADerWithoutEapPayload() throws IOException {
        assertThat(resultOf(DiameterBytes.message(DiameterBytes.PROXIABLE_REQUEST, 268, 5, required(5))))
                .isEqualTo(5005);
        assertThat(server.received("DER", "User-Name=alice").faults()).isEqualTo("5005 EAP-Payload");
    }

    private static int login(byte[]... extra) throws IOException {
        List<byte[]> avps = new ArrayList<>(required(1));
        avps.add(avp(2, ErlangServer.passwordOf("alice")));
        avps.addAll(List.of(extra));
        return resultOf(DiameterBytes.message(DiameterBytes.PROXIABLE_REQUEST, 265, 1, avps));
    }

    private static List<byte[]> required(int application) {
        return List.of(
                avp(263, CLIENT + ";1;1"),
                avp(258, application),
                avp(264, CLIENT),
                avp(296, "example.org"),
                avp(283, ErlangServer.REALM),
                avp(274, 3),
                avp(1, "alice"));
    }

    private static int resultOf(byte[] request) throws IOException {
        connection.getOutputStream().write(request);
        return DiameterBytes.resultCode(DiameterBytes.read(connection.getInputStream()));
    }
}
