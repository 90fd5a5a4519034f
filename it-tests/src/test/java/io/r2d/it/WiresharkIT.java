package io.r2d.it;

import static io.r2d.it.DiameterBytes.PROXIABLE_REQUEST;
import static io.r2d.it.DiameterBytes.REQUEST;
import static io.r2d.it.DiameterBytes.avp;
import static io.r2d.it.DiameterBytes.message;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Wireshark's dissectors read everything that r2d sends, on both sides. */
class WiresharkIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static final String FROM_GATEWAY = "tcp.dstport == 3868 || udp.srcport == 1812 || udp.srcport == 1813";
    private static final byte[] HOST = avp(264, "aaa.example.net");
    private static final byte[] REALM = avp(296, ErlangServer.REALM);
    private static final int DEVICE_WATCHDOG = 280;

    @Test
    void nothingThatTheGatewaySendsIsMalformed() throws IOException {
        Capture capture = new Capture();
        ErlangServer server = new ErlangServer(LAB, "aaa.example.net");
        DiameterTap tap = LAB.own(new DiameterTap(capture, server.port));
        R2d gateway = new R2d(LAB);
        gateway.start(gateway.configuration(R2d.peer(server.host, tap.port())) + "  watchdog: 6s\n")
                .waitUntilReady();
        server.waitForPeer(R2d.HOST);

        serveUsers(
                LAB.own(new UdpTap(capture, gateway.authPort, 1812)).port(),
                LAB.own(new UdpTap(capture, gateway.acctPort, 1813)).port());
        assertThat(provokeAnswers(tap)).containsExactly(2001, 3001, 3007, 5014);
        tap.waitForRequest(DEVICE_WATCHDOG);
        gateway.program().signal("TERM");
        gateway.program().finish();

        Tshark tshark = new Tshark(
                LAB,
                capture.save(LAB),
                "-o",
                "radius.shared_secret:" + R2d.SECRET,
                "-o",
                "radius.validate_authenticator:TRUE");
        assertThat(tshark.complaints(FROM_GATEWAY)).isEmpty();
        // A dissector that never ran would have no complaint either.
        assertThat(tshark.fields(
                        "tcp.dstport == 3868", "diameter.cmd.code", "diameter.flags.request", "diameter.flags.error"))
                .map(line -> line.replace('\t', ' ').replace("True", "1").replace("False", "0"))
                .doesNotContain("  ")
                .contains(
                        "257 1 0", "265 1 0", "268 1 0", "271 1 0", "275 1 0", "280 1 0", "280 0 0", "282 1 0",
                        "999 0 1");
        // Wireshark does not pair a reply with a Status-Server request, so it cannot verify that one.
        assertThat(tshark.fields("(" + FROM_GATEWAY + ") && radius.authenticator.valid == 1", "radius.code"))
                .containsExactly("2", "5", "5", "2", "11", "3", "3", "11", "2");
    }

    @Test
    void theCheckFindsAnAvpAndAnAttributeThatOverrunTheirMessages() throws IOException {
        byte[] accept = HexFormat.of().parseHex("0201001a" + "00".repeat(16) + "1b0600000e10");
        byte[] overrun = accept.clone();
        overrun[21] = 60;
        Capture capture = new Capture();
        capture.tcp(40000, 3868, message(REQUEST, DEVICE_WATCHDOG, 0, List.of(HOST, REALM)));
        capture.tcp(40000, 3868, message(REQUEST, DEVICE_WATCHDOG, 0, List.of(HOST, overlong(REALM))));
        capture.udp(1812, 40000, accept);
        capture.udp(1812, 40001, overrun);

        assertThat(new Tshark(LAB, capture.save(LAB)).complaints(FROM_GATEWAY))
                .map(line -> line.split("\t")[0])
                .containsExactly("2", "4");
    }

    private static void serveUsers(int authPort, int acctPort) throws IOException {
        Radclient nas = new Radclient(LAB, "127.0.0.1", authPort, acctPort, R2d.SECRET);
        String hints = "NAS-IP-Address = 192.0.2.10, NAS-IPv6-Address = 2001:db8::1, Cisco-AVPair = \"a=1\","
                + "Framed-IP-Address = 198.51.100.7, Framed-IPv6-Prefix = 2001:db8:1::/48, Event-Timestamp = 1700000000,"
                + "Tunnel-Type = VLAN, Tunnel-Medium-Type = IEEE-802, Tunnel-Private-Group-Id = \"7\"";
        String record = "User-Name = \"office@example.net\", Acct-Session-Id = \"o-1\", " + hints + "\n"
                + nas.login("office@example.net", hints).echo("Class");
        nas.acct(record, "Acct-Status-Type = Start");
        nas.acct(
                record,
                "Acct-Status-Type = Stop, Acct-Input-Octets = 1, Acct-Input-Gigawords = 1, Acct-Input-Packets = 1");
        nas.login("wholesale@example.net");
        nas.login("token@example.net");
        nas.auth("User-Name = \"bob@example.net\", CHAP-Password = \"a guess\"");
        nas.auth("User-Name = \"bob@example.net\", MS-CHAP-Password = \"a guess\"");
        nas.status(authPort);
        new Supplicant(LAB, authPort, R2d.SECRET)
                .md5("erin", ErlangServer.passwordOf("erin"))
                .succeed();
    }

    /** The result codes for a DWR, an unknown command, an unknown application and an AVP of impossible length. */
    private static List<Integer> provokeAnswers(DiameterTap tap) throws IOException {
        List<byte[]> addressed = List.of(avp(263, "aaa.example.net;1;1"), HOST, REALM, avp(283, "example.org"));
        List<Integer> codes = new ArrayList<>();
        for (byte[] request : List.of(
                message(REQUEST, DEVICE_WATCHDOG, 0, List.of(HOST, REALM)),
                message(PROXIABLE_REQUEST, 999, 1, addressed),
                message(PROXIABLE_REQUEST, 272, 4, addressed),
                message(REQUEST, DEVICE_WATCHDOG, 0, List.of(HOST, overlong(REALM))))) {
            codes.add(DiameterBytes.resultCode(tap.ask(request)));
        }
        return codes;
    }

    private static byte[] overlong(byte[] avp) {
        byte[] copy = avp.clone();
        copy[7] += 40;
        return copy;
    }
}
