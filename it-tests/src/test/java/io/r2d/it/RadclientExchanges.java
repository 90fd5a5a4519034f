package io.r2d.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.it.ErlangPeer.Decoded;
import io.r2d.it.Radclient.Reply;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** radclient and eapol_test through r2d to the Erlang server. A subclass lays the path between those two. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class RadclientExchanges {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static final String NAS = "NAS-Identifier = \"switch-1\", NAS-IP-Address = 192.0.2.10";

    ErlangServer server;
    R2d gateway;
    Radclient nas;
    private int checked;

    /** Starts the gateway so that its requests reach {@link #server}. */
    abstract void connect() throws IOException;

    String configuration(String peer) {
        return R2d.withClient(gateway.configuration(peer), "proxy", "127.0.0.2");
    }

    @BeforeAll
    void start() throws IOException {
        Radclient.RADCLIENT.path();
        server = new ErlangServer(LAB, "aaa.example.net");
        gateway = new R2d(LAB);
        connect();
        nas = gateway.radclient();
    }

    @AfterEach
    void everyRequestKeptToItsGrammar() {
        List<Decoded> requests = server.requests();
        List<Decoded> fresh = requests.subList(checked, requests.size());
        checked = requests.size();
        assertThat(fresh).filteredOn(request -> !request.faults().isEmpty()).isEmpty();
    }

    @Test
    void papWithTheRightPasswordIsAccepted() throws IOException {
        Reply reply = nas.login(
                "alice@example.net",
                NAS,
                "NAS-Port = 4294967295, NAS-Port-Type = Ethernet, Calling-Station-Id = \"00-00-5E-00-53-0A\"");

        Decoded aar = server.received("AAR", "User-Name=alice@example.net");
        assertThat(aar.application()).isEqualTo(1);
        assertThat(aar.avps())
                .contains(
                        "Auth-Application-Id=1",
                        "Origin-Host=gw.example.org",
                        "Origin-Realm=example.org",
                        "Destination-Realm=example.net",
                        "Auth-Request-Type=3",
                        "Origin-AAA-Protocol=1",
                        "User-Password=password-of-alice@example.net",
                        "NAS-Identifier=switch-1",
                        "NAS-IP-Address=0xc000020a",
                        "NAS-Port=4294967295",
                        "NAS-Port-Type=15",
                        "Calling-Station-Id=00-00-5E-00-53-0A");
        assertThat(aar.value("Session-Id")).matches("gw\\.example\\.org;\\d+;\\d+(;.*)?");
        assertThat(reply.code()).isEqualTo("Access-Accept");
        assertThat(reply.attributes().get(0)).startsWith("Message-Authenticator");
        assertThat(reply.attributes()).contains("Filter-Id = \"alice@example.net\"");
        assertThat(reply.texts("Class"))
                .containsExactly("class-of-alice@example.net", "Diameter/" + aar.value("Session-Id"));
    }

    @Test
    void proxyStateStaysWithTheGatewayAndReturnsInOrder() throws IOException {
        Reply reply = nas.login(
                "roamer@example.net",
                "Packet-Src-IP-Address = 127.0.0.2, Proxy-State = 0x02, Proxy-State = 0x01",
                Radclient.SIGNED);

        assertThat(server.received("AAR", "User-Name=roamer@example.net").avps())
                .noneMatch(avp -> avp.contains("Proxy-"));
        assertThat(reply.all("Proxy-State")).containsExactly("Proxy-State = 0x02", "Proxy-State = 0x01");
    }

    @Test
    void papWithAWrongPasswordIsRejected() throws IOException {
        Reply reply = nas.auth("User-Name = \"bob@example.net\", User-Password = \"a guess\"");

        assertThat(server.received("AAR", "User-Name=bob@example.net").avps()).contains("User-Password=a guess");
        assertThat(reply.code()).isEqualTo("Access-Reject");
        assertThat(reply.attributes()).contains("Reply-Message = \"Wrong password\"");
    }

    @ParameterizedTest
    @CsvSource({
        "chap-1, 'CHAP-Password = \"%s\"'",
        "chap-2, 'CHAP-Challenge = 0x0102030405060708, CHAP-Password = \"%s\"'",
        "ms-chap, 'MS-CHAP-Password = \"%s\"'"
    })
    void theServerCanVerifyAChallengeResponse(String name, String attributes) throws IOException {
        String user = name + "@example.net";
        String identity = "User-Name = \"" + user + "\"";

        assertThat(nas.auth(identity, attributes.formatted(ErlangServer.passwordOf(user)))
                        .code())
                .isEqualTo("Access-Accept");
        assertThat(nas.auth(identity, attributes.formatted("a guess")).code()).isEqualTo("Access-Reject");
        assertThat(server.received(2, "AAR", "User-Name=" + user))
                .allSatisfy(aar -> assertThat(aar.values("User-Password")).isEmpty());
    }

    @Test
    void aMacLoginNeedsNoPassword() throws IOException {
        Reply known = nas.auth("User-Name = \"00-00-5E-00-53-01\", Service-Type = Call-Check");
        Reply unknown = nas.auth("User-Name = \"00-00-5E-00-53-02\", Service-Type = Call-Check");

        assertThat(server.received("AAR", "User-Name=00-00-5E-00-53-01").avps())
                .contains("Service-Type=10", "Destination-Realm=example.net");
        assertThat(known.code()).isEqualTo("Access-Accept");
        assertThat(unknown.code()).isEqualTo("Access-Reject");
    }

    @Test
    void aChallengeRoundStaysInOneSessionAndEachSideKeepsItsOwnState() throws IOException {
        Reply challenge = nas.login("token@example.net");
        Reply accept =
                nas.auth("User-Name = \"token@example.net\", User-Password = \"424242\"", challenge.echo("State"));

        List<Decoded> rounds = server.received(2, "AAR", "User-Name=token@example.net");
        String session = rounds.get(0).value("Session-Id");
        assertThat(challenge.code()).isEqualTo("Access-Challenge");
        assertThat(challenge.attributes())
                .contains("Reply-Message = \"Code?\"", "Session-Timeout = 45", "Prompt = No-Echo");
        assertThat(challenge.texts("State")).containsExactly("Diameter/aaa.example.net/example.net/" + session);
        assertThat(rounds.get(1).avps()).contains("Session-Id=" + session, "Destination-Host=aaa.example.net");
        assertThat(rounds.get(1).values("State")).containsExactly("asked-for-code");
        assertThat(accept.code()).isEqualTo("Access-Accept");
    }

    @Test
    void anAcceptCarriesTheVlanTheVendorAttributesAndTheShorterLifetime() throws IOException {
        Reply reply = nas.login("office@example.net");

        assertThat(reply.code()).isEqualTo("Access-Accept");
        assertThat(reply.attributes())
                .contains(
                        "Tunnel-Type:0 = VLAN",
                        "Tunnel-Medium-Type:0 = IEEE-802",
                        "Tunnel-Private-Group-Id:0 = \"42\"",
                        "Cisco-AVPair = \"shell:priv-lvl=15\"",
                        "MS-Primary-DNS-Server = 198.51.100.53",
                        "Framed-IP-Address = 198.51.100.7",
                        "Session-Timeout = 3600",
                        "Termination-Action = RADIUS-Request");
    }

    @Test
    void twoTunnelsAreTaggedAndTheirPasswordsHidden() throws IOException {
        assertThat(nas.login("wholesale@example.net").attributes())
                .contains(
                        "Tunnel-Type:1 = L2TP",
                        "Tunnel-Server-Endpoint:1 = \"203.0.113.8\"",
                        "Tunnel-Password:1 = \"key-of-203.0.113.8\"",
                        "Tunnel-Type:2 = L2TP",
                        "Tunnel-Server-Endpoint:2 = \"203.0.113.9\"",
                        "Tunnel-Password:2 = \"key-of-203.0.113.9\"");
    }

    @Test
    void tunnelHintsVendorAttributesAndUnlistedAttributesReachTheServer() throws IOException {
        Reply reply = nas.login(
                "hints@example.net",
                "Tunnel-Type:1 = L2TP, Tunnel-Medium-Type:1 = IPv4",
                "Tunnel-Client-Endpoint:1 = \"203.0.113.1\", Tunnel-Server-Endpoint:1 = \"203.0.113.2\"",
                "Tunnel-Type:2 = VLAN, Tunnel-Medium-Type:2 = IEEE-802, Tunnel-Private-Group-Id:2 = \"7\"",
                "Cisco-AVPair = \"a=1\", Cisco-AVPair = \"b=2\"",
                "Acct-Session-Id = \"early\", Chargeable-User-Identity = 0x00, Event-Timestamp = 2200000000");

        Decoded aar = server.received("AAR", "User-Name=hints@example.net");
        assertThat(aar.values("Tunneling.Tunnel-Type")).containsExactly("3", "13");
        assertThat(aar.values("Tunneling.Tunnel-Server-Endpoint")).containsExactly("203.0.113.2");
        assertThat(aar.values("Tunneling.Tunnel-Private-Group-Id")).containsExactly("7");
        assertThat(aar.values("9/1")).containsExactly("a=1", "b=2");
        assertThat(aar.avps()).contains("Acct-Session-Id=early", "89=0x00", "Event-Timestamp={{2039,9,18},{23,6,40}}");
        assertThat(reply.code()).isEqualTo("Access-Accept");
    }

    @Test
    void aMandatoryRestrictionThatCannotBeCarriedRejectsTheUserAndEndsTheSession() throws IOException {
        assertThat(nas.login("restricted@example.net").code()).isEqualTo("Access-Reject");

        String session =
                server.received("AAR", "User-Name=restricted@example.net").value("Session-Id");
        assertThat(server.received("STR", "Session-Id=" + session).application())
                .isEqualTo(1);
    }

    @Test
    void startInterimAndStopJoinTheLoginAndAreFollowedByAnStr() throws IOException {
        String record = "User-Name = \"carol@example.net\", Acct-Session-Id = \"c-1\", " + NAS + "\n"
                + nas.login("carol@example.net", NAS).echo("Class");
        List<Reply> replies = List.of(
                nas.acct(record, "Acct-Status-Type = Start"),
                nas.acct(record, "Acct-Status-Type = Interim-Update, Acct-Input-Octets = 4294967295"),
                nas.acct(
                        record,
                        "Acct-Status-Type = Stop, Acct-Session-Time = 600, Acct-Terminate-Cause = Idle-Timeout",
                        "Acct-Input-Octets = 5, Acct-Input-Gigawords = 2, Acct-Input-Packets = 3000000000",
                        "Acct-Output-Octets = 4294967295, Acct-Output-Gigawords = 4294967295"));

        assertThat(replies).extracting(Reply::code).containsOnly("Accounting-Response");
        String session = "Session-Id="
                + server.received("AAR", "User-Name=carol@example.net").value("Session-Id");
        List<Decoded> records = server.received(3, "ACR", session);
        assertThat(records)
                .extracting(acr -> acr.value("Accounting-Record-Type"))
                .containsExactly("2", "3", "4");
        assertThat(records.stream()
                        .map(acr -> Long.valueOf(acr.value("Accounting-Record-Number")))
                        .toList())
                .startsWith(0L)
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(records).allSatisfy(acr -> {
            assertThat(acr.application()).isEqualTo(3);
            assertThat(acr.avps()).contains("Acct-Application-Id=3", "Acct-Session-Id=c-1");
            assertThat(acr.values("Class")).containsExactly("class-of-carol@example.net");
        });
        assertThat(records.get(1).avps()).contains("Accounting-Input-Octets=4294967295");
        assertThat(records.get(1).values("Accounting-Output-Octets")).isEmpty();
        assertThat(records.get(2).avps())
                .contains(
                        "Accounting-Input-Octets=" + ((2L << 32) + 5),
                        "Accounting-Output-Octets=18446744073709551615",
                        "Accounting-Input-Packets=3000000000",
                        "Acct-Session-Time=600",
                        "Termination-Cause=14");
        Decoded str = server.received("STR", session);
        assertThat(str.application()).isEqualTo(1);
        assertThat(str.avps()).contains("Termination-Cause=14", "Class=class-of-carol@example.net");
        assertThat(server.requests()).containsSubsequence(records.get(2), str);
    }

    @Test
    void accountingOnIsAnEventAndEndsTheSessionsOfThatNas() throws IOException {
        String rebooting = "NAS-Identifier = \"switch-2\"";
        Reply accept = nas.login("dave@example.net", rebooting);
        nas.acct(
                "Acct-Status-Type = Start, User-Name = \"dave@example.net\", Acct-Session-Id = \"d-1\"",
                rebooting,
                accept.echo("Class"));

        Reply reply = nas.acct("Acct-Status-Type = Accounting-On, Acct-Session-Id = \"boot\"", rebooting);

        assertThat(reply.code()).isEqualTo("Accounting-Response");
        assertThat(server.received("ACR", "Acct-Session-Id=boot").avps())
                .contains("Accounting-Record-Type=1", "NAS-Identifier=switch-2");
        String session = server.received("AAR", "User-Name=dave@example.net").value("Session-Id");
        assertThat(server.received("STR", "Session-Id=" + session).avps()).contains("Class=class-of-dave@example.net");
    }

    @Test
    void statusServerIsAnsweredOnBothPorts() throws IOException {
        assertThat(nas.status(gateway.authPort).code()).isEqualTo("Access-Accept");
        assertThat(nas.status(gateway.acctPort).code()).isEqualTo("Accounting-Response");
    }

    @Test
    void eapTravelsInDersOfOneSession() throws IOException {
        String user = "erin@example.net";
        Supplicant supplicant = new Supplicant(LAB, gateway.authPort, R2d.SECRET);

        assertThat(supplicant.md5(user, ErlangServer.passwordOf(user)).out()).endsWith("SUCCESS\n");

        List<Decoded> rounds = server.received(2, "DER", "User-Name=" + user);
        assertThat(rounds).allSatisfy(der -> {
            assertThat(der.application()).isEqualTo(5);
            assertThat(der.avps())
                    .contains(
                            "Auth-Application-Id=5",
                            "Session-Id=" + rounds.get(0).value("Session-Id"));
        });
        assertThat(rounds.get(0).value("EAP-Payload")).endsWith(HexFormat.of().formatHex(user.getBytes(UTF_8)));
        assertThat(supplicant.md5(user, "a guess").out()).contains("(Access-Reject)", "CTRL-EVENT-EAP-FAILURE");
    }
}
