package io.r2d.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.it.ErlangPeer.Decoded;
import io.r2d.it.Radclient.Reply;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An Erlang/OTP NAS, served through r2d by FreeRADIUS and hostapd. radclient sends the RADIUS server's own requests. */
class DiameterNasIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static final Capture CAPTURE = new Capture();
    private static final String SUCCESS = "Result-Code=2001";
    private static final String FROM_GATEWAY =
            "tcp.srcport == 3868 || udp.dstport in {1812, 1813} || udp.srcport == 3799";

    private static FreeRadius server;
    private static ErlangNas nas;
    private static Radclient operator;
    private static int coaPort;

    @BeforeAll
    static void start() throws IOException {
        server = new FreeRadius(LAB);
        Hostapd hostapd = new Hostapd(LAB, new Certificates(LAB));
        int auth = LAB.own(new UdpTap(CAPTURE, server.authPort, 1812)).port();
        int acct = LAB.own(new UdpTap(CAPTURE, server.acctPort, 1813)).port();
        R2d gateway = new R2d(LAB);
        gateway.start(gateway.homeConfiguration(
                                ErlangNas.HOST,
                                R2d.server("home", auth, acct, FreeRadius.SECRET),
                                hostapd.asServer("eap"))
                        + """
                routes:
                  - {match: {attribute: {User-Name: "handset@*"}}, to: [eap]}
                  - {match: {from: diameter}, to: [home]}
                """)
                .waitUntilReady();
        nas = new ErlangNas(
                LAB, LAB.own(new DiameterTap(CAPTURE, gateway.diameterPort)).port());
        coaPort = LAB.own(new UdpTap(CAPTURE, gateway.coaPort, 3799)).port();
        operator = new Radclient(LAB, "127.0.0.1", 0, 0, FreeRadius.SECRET);
    }

    @AfterEach
    void everyRequestKeptToItsGrammar() {
        assertThat(nas.requests())
                .filteredOn(request -> !request.faults().isEmpty())
                .isEmpty();
    }

    @Test
    void papWithTheRightPasswordIsAccepted() throws IOException {
        Decoded answer = nas.login(
                "alice",
                "NAS-Port=7",
                "NAS-Port-Type=15",
                "Proxy-Info.Proxy-Host=agent.example.org",
                "Proxy-Info.Proxy-State=abc");

        assertThat(server.received("Access-Request", "alice").attributes())
                .contains(
                        "User-Password = \"password-of-alice\"",
                        "NAS-Identifier = \"bng.example.org\"",
                        "NAS-Port = 7",
                        "NAS-Port-Type = Ethernet");
        assertThat(answer.avps())
                .contains(
                        SUCCESS,
                        "Origin-Host=aaa.example.net",
                        "Auth-Request-Type=3",
                        "Class=class-of-alice",
                        "Filter-Id=alice",
                        "Proxy-Info.Proxy-Host=agent.example.org",
                        "Proxy-Info.Proxy-State=abc");
    }

    @Test
    void aWrongPasswordIsRejected() throws IOException {
        assertThat(nas.authenticate("bob", "User-Password=a guess").avps())
                .contains("Result-Code=4001", "Reply-Message=Wrong password", "Password-Retry=2");
    }

    @ParameterizedTest
    @CsvSource({"carol, password-of-carol, 2001", "dave, a guess, 4001"})
    void chapIsVerifiedByTheServer(String user, String password, String result) throws Exception {
        String challenge = "twenty bytes, not 16";
        // RFC 1994 section 4.1
        byte[] response = MessageDigest.getInstance("MD5").digest(("*" + password + challenge).getBytes(UTF_8));

        Decoded answer = nas.authenticate(
                user,
                "CHAP-Challenge=" + challenge,
                "CHAP-Auth.CHAP-Algorithm=5",
                "CHAP-Auth.CHAP-Ident=*",
                "CHAP-Auth.CHAP-Response=0x" + HexFormat.of().formatHex(response));

        assertThat(answer.value("Result-Code")).isEqualTo(result);
    }

    @Test
    void aChallengeTakesASecondRound() throws IOException {
        Decoded challenge = nas.login("token");
        assertThat(challenge.avps())
                .contains("Result-Code=1001", "Reply-Message=Code?", "Multi-Round-Time-Out=45", "Prompt=0");

        assertThat(nas.authenticate("token", "User-Password=424242", "State=" + challenge.value("State"))
                        .avps())
                .contains(SUCCESS);
    }

    @Test
    void eapMd5IsVerifiedByTheServer() throws Exception {
        String user = "handset@example.net";
        HexFormat hex = HexFormat.of();
        // RFC 3748 sections 5.1 and 5.4
        Decoded challenge =
                nas.eap(user, "0x0200%04x01%s".formatted(5 + user.length(), hex.formatHex(user.getBytes(UTF_8))));
        assertThat(challenge.value("Result-Code")).isEqualTo("1001");
        byte[] request = hex.parseHex(challenge.value("EAP-Payload").substring(2));
        MessageDigest md5 = MessageDigest.getInstance("MD5");
        md5.update(request[1]);
        md5.update(Hostapd.PASSWORD.getBytes(UTF_8));
        md5.update(request, 6, request[5]);

        Decoded answer = nas.eap(
                user,
                "0x02%02x00160410%s".formatted(request[1], hex.formatHex(md5.digest())),
                "State=" + challenge.value("State"));

        assertThat(answer.avps()).contains(SUCCESS, "EAP-Payload=0x03%02x0004".formatted(request[1]));
    }

    @Test
    void anAcceptBringsItsLifetimeAddressesAndVendorAttributes() throws IOException {
        Decoded answer = nas.login("office");

        assertThat(answer.avps())
                .contains(
                        SUCCESS,
                        "Authorization-Lifetime=3600",
                        "Re-Auth-Request-Type=1",
                        "Framed-IP-Address=0xc6336407",
                        "9/1=shell:priv-lvl=15");
        assertThat(answer.value("Framed-IPv6-Prefix")).startsWith("0x003020010db80001");
        assertThat(answer.values("Session-Timeout")).isEmpty();
    }

    @Test
    void aTerminalLoginIsToldWhereToConnect() throws IOException {
        assertThat(nas.login("terminal").avps())
                .contains(SUCCESS, "Login-Service=0", "Login-IP-Host=0xc6336417", "Login-TCP-Port=2323");
    }

    @Test
    void aTunnelArrivesAsAGroupWithItsPasswordRevealed() throws IOException {
        assertThat(nas.login("wholesale").avps())
                .contains(
                        SUCCESS,
                        "Tunneling.Tunnel-Type=3",
                        "Tunneling.Tunnel-Server-Endpoint=203.0.113.8",
                        "Tunneling.Tunnel-Password=key-of-the-tunnel");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 1})
    void countersOf64BitsBecomeOctetsAndGigawords(int application) throws IOException {
        String user = "meter-" + application;
        nas.login(user);

        Decoded answer = nas.account(
                application,
                user,
                "Accounting-Record-Type=4",
                "Accounting-Record-Number=9",
                "Termination-Cause=14",
                "Accounting-Input-Octets=" + (5 * (1L << 32) + 17),
                "Accounting-Output-Octets=18446744073709551615",
                "Accounting-Input-Packets=3");

        assertThat(answer.application()).isEqualTo(application);
        // RFC 4005 section 3.10 wants the application as it was in the request.
        assertThat(answer.avps())
                .contains(
                        SUCCESS,
                        "Accounting-Record-Type=4",
                        "Accounting-Record-Number=9",
                        "Acct-Application-Id=" + application);
        Reply record = server.received("Accounting-Request", user);
        assertThat(record.attributes())
                .contains(
                        "Acct-Status-Type = Stop",
                        "Acct-Session-Id = \"%s\"".formatted(ErlangNas.sessionOf(user)),
                        "Acct-Terminate-Cause = Idle-Timeout",
                        "Acct-Input-Octets = 17",
                        "Acct-Input-Gigawords = 5",
                        "Acct-Output-Octets = 4294967295",
                        "Acct-Output-Gigawords = 4294967295",
                        "Acct-Input-Packets = 3");
        assertThat(record.texts("Class")).containsExactly("class-of-" + user);
    }

    @Test
    void anStrEndsTheSession() throws IOException {
        nas.login("leaver");

        assertThat(nas.terminate("leaver").avps()).contains(SUCCESS);

        assertThat(nas.terminate("leaver").avps()).contains("Result-Code=5002");
        assertThat(order("disconnect", "leaver").attributes()).contains("Error-Cause = Session-Context-Not-Found");
    }

    @Test
    void aMandatoryAvpThatRadiusCannotCarryIsRefusedAndNamed() throws IOException {
        assertThat(nas.login("exotic", "32473/70000=x").avps())
                .contains("Result-Code=5001", "Failed-AVP.32473/70000=x");

        assertThat(server.received(0, "Access-Request", "exotic")).isEmpty();
    }

    @Test
    void aValueTooLongForAnAttributeIsRefusedAndNamed() throws IOException {
        Decoded answer = nas.login("verbose", "Called-Station-Id=" + "x".repeat(254));

        assertThat(answer.value("Result-Code")).isEqualTo("5014");
        assertThat(answer.value("Failed-AVP.Called-Station-Id")).hasSize(254);
    }

    @Test
    void noReplyIsUnableToDeliver() throws IOException {
        Decoded answer = nas.login("silent");

        assertThat(answer.command()).isEqualTo("answer-message");
        assertThat(answer.value("Result-Code")).isEqualTo("3002");
    }

    @Test
    void authorizeOnlyWithoutALoginNeverReachesTheServer() throws IOException {
        assertThat(nas.authorize("stranger").value("Result-Code")).isEqualTo("5003");

        assertThat(server.received(0, "Access-Request", "stranger")).isEmpty();
    }

    @Test
    void aDisconnectRequestArrivesAsAnAsr() throws IOException {
        nas.login("debtor");

        assertThat(order("disconnect", "debtor").code()).isEqualTo("Disconnect-ACK");

        assertThat(nas.received("ASR", "User-Name=debtor").avps())
                .contains(
                        "Session-Id=" + ErlangNas.sessionOf("debtor"),
                        "Destination-Host=" + ErlangNas.HOST,
                        "Destination-Realm=example.org",
                        "Auth-Application-Id=1");
        assertThat(nas.terminate("debtor").avps()).contains(SUCCESS);
    }

    @ParameterizedTest
    @CsvSource({"disconnect, Disconnect-NAK", "coa, CoA-NAK"})
    void aRefusalByTheNasIsANakWithItsCause(String command, String code) throws IOException {
        nas.login("stubborn-" + command);

        Reply reply = order(command, "stubborn-" + command);

        assertThat(reply.code()).isEqualTo(code);
        assertThat(reply.attributes()).contains("Error-Cause = Administratively-Prohibited");
    }

    @Test
    void anAuthorizeOnlyCoaArrivesAsAnRarAndTheNasAsksTheServerAgain() throws IOException {
        nas.login("renewer");

        Reply reply = order("coa", "renewer", "Service-Type = Authorize-Only, State = 0x0102");

        assertThat(reply.code()).isEqualTo("CoA-NAK");
        assertThat(reply.all("Error-Cause")).singleElement().asString().matches(".* = (507|Request-Initiated)");
        assertThat(nas.received("RAR", "User-Name=renewer").avps()).contains("Re-Auth-Request-Type=0");
        assertThat(nas.authorize("renewer").avps()).contains(SUCCESS, "Auth-Request-Type=2");
        assertThat(server.received(2, "Access-Request", "renewer").get(1).attributes())
                .contains("Service-Type = Authorize-Only", "State = 0x0102");
    }

    @Test
    void aCoaWithAttributesArrivesAsAnRarAndTheNasCollectsThem() throws IOException {
        nas.login("upgrader");

        Program coa = operator.send("coa", coaPort, "User-Name = upgrader, Filter-Id = gold", Radclient.SIGNED);
        nas.received("RAR", "User-Name=upgrader");
        Decoded answer = nas.authorize("upgrader");

        assertThat(answer.avps()).contains(SUCCESS, "Class=class-of-upgrader");
        assertThat(answer.values("Filter-Id")).containsExactly("gold");
        assertThat(Reply.printedBy(coa.finish()).code()).isEqualTo("CoA-ACK");
        assertThat(server.received(1, "Access-Request", "upgrader")).hasSize(1);
    }

    @Test
    void wiresharkFindsNothingMalformed() throws IOException {
        nas.login("wholesale-seen");
        nas.login("office-seen");
        nas.login("exotic-seen", "32473/70000=x");
        nas.account(
                3,
                "office-seen",
                "Accounting-Record-Type=3",
                "Accounting-Record-Number=1",
                "Accounting-Input-Octets=" + (1L << 40));
        order("coa", "office-seen", "Service-Type = Authorize-Only, State = 0x01");
        order("disconnect", "office-seen");
        nas.terminate("office-seen");

        Tshark tshark = new Tshark(LAB, CAPTURE.save(LAB));
        assertThat(tshark.complaints(FROM_GATEWAY)).isEmpty();
        assertThat(tshark.fields(FROM_GATEWAY, "diameter.cmd.code", "radius.code"))
                .map(String::strip)
                .doesNotContain("")
                .contains("257", "258", "265", "271", "274", "275", "1", "4", "41", "45");
    }

    private static Reply order(String command, String user, String... more) throws IOException {
        return Reply.printedBy(
                operator.send(command, coaPort, "User-Name = " + user, String.join("\n", more), Radclient.SIGNED)
                        .finish());
    }
}
