package io.r2d.it;

import static io.r2d.it.Supplicant.assertKeysMatch;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.it.Radclient.Reply;
import java.io.IOException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RADIUS into Diameter and out again: NAS, r2d, freeDiameterd, a second r2d, and hostapd or FreeRADIUS. */
class RoundTripIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static Certificates certificates;
    private static FreeRadius server;
    private static FreeRadius listener;
    private static R2d home;
    private static Supplicant supplicant;
    private static Radclient nas;

    @BeforeAll
    static void start() throws IOException {
        certificates = new Certificates(LAB);
        Hostapd hostapd = new Hostapd(LAB, certificates);
        server = new FreeRadius(LAB);
        listener = new FreeRadius(LAB);
        home = new R2d(LAB);
        home.start(home.homeConfiguration(FreeDiameter.HOST, server.asServer("home"), hostapd.asServer("eap")) + """
                routes:
                  - {match: {attribute: {User-Name: ["anonymous@*", "laptop@*"]}}, to: [eap]}
                  - {to: [home]}
                """)
                .waitUntilReady();
        FreeDiameter relay = new FreeDiameter(LAB, R2d.HOME, home.diameterPort);
        R2d edge = new R2d(LAB);
        edge.start(listener.listenFor(edge.configuration(relay.asPeer()))).waitUntilReady();
        relay.waitForPeer(R2d.HOST);
        supplicant = new Supplicant(LAB, edge.authPort, R2d.SECRET);
        nas = edge.radclient();
    }

    @ParameterizedTest
    @CsvSource({"PEAP, MSCHAPV2", "TTLS, PAP"})
    void aTunnelledMethodEndsInMatchingKeys(String method, String inner) throws IOException {
        assertKeysMatch(supplicant.tunnelled(method, inner, Hostapd.PASSWORD, certificates));
    }

    @Test
    void tlsEndsInMatchingKeys() throws IOException {
        assertKeysMatch(supplicant.tls(certificates.issue("laptop.example.net"), certificates));
    }

    @Test
    void aWrongPasswordEndsInARejectWithoutKeys() throws IOException {
        assertThat(supplicant
                        .tunnelled("PEAP", "MSCHAPV2", "a guess", certificates)
                        .out())
                .contains("code=3 (Access-Reject)", "EAP: Received EAP-Failure")
                .doesNotContain("MS-MPPE-Recv-Key");
    }

    @ParameterizedTest
    @CsvSource({"office-pap, User-Password", "office-chap, CHAP-Password", "office-ms, MS-CHAP-Password"})
    void theNasGetsWhatItWouldGetFromTheServerItself(String name, String credential) throws IOException {
        String user = name + "@example.net";
        String login = "User-Name = \"%s\", %s = \"%s\"".formatted(user, credential, ErlangServer.passwordOf(user));
        Reply direct =
                new Radclient(LAB, "127.0.0.1", server.authPort, 0, FreeRadius.SECRET).auth(login, Radclient.SIGNED);

        Reply relayed = nas.auth(login, Radclient.SIGNED);

        assertThat(relayed.code()).isEqualTo("Access-Accept");
        assertThat(relayed.attributes())
                .containsAll(direct.attributes().stream()
                        .filter(attribute -> !attribute.startsWith("Message-Auth"))
                        .toList());
    }

    @Test
    void aRecordReachesTheServerAndItsDisconnectRequestReachesTheNas() throws IOException {
        String user = "debtor@example.net";
        String naming = "User-Name = \"%s\", Acct-Session-Id = \"d-1\"".formatted(user);
        Reply accept = nas.login(user, Radclient.SIGNED);
        nas.acct(
                naming,
                accept.echo("Class"),
                "Acct-Status-Type = Interim-Update, Acct-Input-Octets = 17, Acct-Input-Gigawords = 5");

        Reply record = server.received("Accounting-Request", user);
        assertThat(record.attributes())
                .contains("Acct-Session-Id = \"d-1\"", "Acct-Input-Octets = 17", "Acct-Input-Gigawords = 5");
        assertThat(record.texts("Class")).containsExactly("class-of-" + user);

        Program order = new Radclient(LAB, "127.0.0.1", 0, 0, FreeRadius.SECRET)
                .send("disconnect", home.coaPort, naming, Radclient.SIGNED);
        assertThat(Reply.printedBy(order.finish()).code()).isEqualTo("Disconnect-ACK");
        assertThat(listener.received("Disconnect-Request", user).attributes()).contains("Acct-Session-Id = \"d-1\"");
    }
}
