package io.r2d.it;

import static io.r2d.it.Supplicant.assertKeysMatch;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.it.Radclient.Reply;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RADIUS to RADIUS: radclient and eapol_test through r2d to FreeRADIUS and hostapd, each with a secret of its own. */
class ProxyIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static final Capture CAPTURE = new Capture();

    private static Certificates certificates;
    private static FreeRadius server;
    private static FreeRadius preferred;
    private static R2d gateway;
    private static Radclient nas;

    @BeforeAll
    static void start() throws IOException {
        certificates = new Certificates(LAB);
        Hostapd hostapd = new Hostapd(LAB, certificates);
        server = new FreeRadius(LAB);
        preferred = new FreeRadius(LAB);
        int auth = LAB.own(new UdpTap(CAPTURE, server.authPort, 1812)).port();
        int acct = LAB.own(new UdpTap(CAPTURE, server.acctPort, 1813)).port();
        int tapped = LAB.own(new UdpTap(CAPTURE, preferred.authPort, 1645)).port();
        gateway = new R2d(LAB);
        gateway.start(R2d.withRadius(
                                gateway.configuration(),
                                "servers:",
                                "  - " + R2d.server("home", auth, acct, FreeRadius.SECRET),
                                "  - {name: preferred, auth: \"127.0.0.1:%d\", secret: %s, priority: 0}"
                                        .formatted(tapped, FreeRadius.SECRET),
                                "  - " + hostapd.asServer("eap"))
                        + """
                routes:
                  - {match: {realm: example.net}, to: [eap]}
                  - {match: {realm: example.com}, to: [preferred, home]}
                  - {to: [home]}
                """)
                .waitUntilReady();
        nas = gateway.radclient();
    }

    @ParameterizedTest
    @CsvSource({
        "pap, User-Password, password-of-pap, Access-Accept",
        "chap, CHAP-Password, password-of-chap, Access-Accept",
        "bob, User-Password, a guess, Access-Reject",
        "bob, CHAP-Password, a guess, Access-Reject"
    })
    void theServerJudgesThePassword(String user, String credential, String password, String code) throws IOException {
        assertThat(nas.auth("User-Name = %s, %s = \"%s\"".formatted(user, credential, password), Radclient.SIGNED)
                        .code())
                .isEqualTo(code);
    }

    @ParameterizedTest
    @CsvSource({"wholesale, User-Password, Tunnel-Password:1", "windows, MS-CHAP-Password, MS-CHAP-MPPE-Keys"})
    void aHiddenAttributeIsHiddenAgainForTheNas(String user, String credential, String hidden) throws IOException {
        String login = "User-Name = %s, %s = \"%s\"".formatted(user, credential, ErlangServer.passwordOf(user));
        Reply direct =
                new Radclient(LAB, "127.0.0.1", server.authPort, 0, FreeRadius.SECRET).auth(login, Radclient.SIGNED);

        assertThat(nas.auth(login, Radclient.SIGNED).all(hidden)).hasSize(1).isEqualTo(direct.all(hidden));
    }

    @Test
    void theNasGetsBackItsOwnProxyStateAndNoOther() throws IOException {
        assertThat(nas.login("roamer", "Proxy-State = 0x02, Proxy-State = 0x01", Radclient.SIGNED)
                        .all("Proxy-State"))
                .containsExactly("Proxy-State = 0x02", "Proxy-State = 0x01");
    }

    @Test
    void aChallengeTakesASecondRound() throws IOException {
        Reply challenge = nas.login("token", Radclient.SIGNED);
        assertThat(challenge.code()).isEqualTo("Access-Challenge");

        assertThat(nas.auth("User-Name = token, User-Password = \"424242\"", challenge.echo("State"), Radclient.SIGNED)
                        .code())
                .isEqualTo("Access-Accept");
    }

    @Test
    void aRecordArrivesAsItWasSent() throws IOException {
        String[] record = {
            "User-Name = \"meter\"",
            "Acct-Status-Type = Stop",
            "Acct-Session-Id = \"m-1\"",
            "Acct-Input-Gigawords = 5",
            "Class = 0x00ff",
            "Cisco-AVPair = \"a=1\""
        };

        assertThat(nas.acct(record).code()).isEqualTo("Accounting-Response");

        assertThat(server.received("Accounting-Request", "meter").attributes()).containsSequence(record);
    }

    @Test
    void peapEndsInMatchingKeys() throws IOException {
        assertKeysMatch(new Supplicant(LAB, gateway.authPort, R2d.SECRET)
                .tunnelled("PEAP", "MSCHAPV2", Hostapd.PASSWORD, certificates));
    }

    @Test
    void aDeadServerIsLeftOutUntilItAnswersStatusServer() throws IOException {
        nas.login("before@example.com", Radclient.SIGNED);
        preferred.received("Access-Request", "before@example.com");

        preferred.stop();
        for (String user : List.of("first@example.com", "second@example.com")) {
            assertThat(nas.login(user, Radclient.SIGNED).code()).isEqualTo("Access-Accept");
            server.received("Access-Request", user);
        }
        preferred.start();
        gateway.program().waitForLog("Server preferred answers again");

        assertThat(preferred.requests()).extracting(Reply::code).containsOnly("Status-Server");
        assertThat(nas.login("after@example.com", Radclient.SIGNED).code()).isEqualTo("Access-Accept");
        preferred.received("Access-Request", "after@example.com");
        Tshark tshark = new Tshark(LAB, CAPTURE.save(LAB));
        assertThat(tshark.fields("udp.dstport == 1645", "radius.code", "radius.User_Name"))
                .contains("1\tfirst@example.com", "12\t")
                .doesNotContain("1\tsecond@example.com");
        assertThat(tshark.complaints("udp.dstport in {1645, 1812, 1813}")).isEmpty();
    }
}
