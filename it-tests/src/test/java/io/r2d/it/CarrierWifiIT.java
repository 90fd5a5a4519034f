package io.r2d.it;

import static io.r2d.it.Supplicant.assertKeysMatch;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Identity;
import io.r2d.harness.internal.AccessPoint;
import io.r2d.harness.internal.AkaServer;
import io.r2d.harness.internal.EapRelay;
import io.r2d.harness.internal.HomeServer;
import io.r2d.harness.internal.Subscribers;
import io.r2d.harness.internal.aka.AuthenticationCentre;
import io.r2d.harness.internal.aka.Handover;
import io.r2d.harness.internal.aka.Handset;
import io.r2d.harness.internal.aka.Milenage;
import io.r2d.harness.internal.aka.Pdn;
import io.r2d.harness.internal.aka.Quintet;
import io.r2d.harness.internal.aka.Subscription;
import io.r2d.harness.internal.aka.Wishes;
import io.r2d.radius.internal.packet.Code;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** EAP-AKA and EAP-AKA' through r2d: each end of the harness against hostap's other end, and both before Wireshark. */
class CarrierWifiIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static final Tool EAPOL_TEST = new Tool("eapol_test", "eapoltest");
    private static final Tool HOSTAPD = new Tool("hostapd", "hostapd");
    private static final HexFormat HEX = HexFormat.of();

    private static final String ROUTES = "routes: [{to: [" + R2d.HOME + "], profile: sta}]\n";
    private static final String IMSI = "001010123456789";
    private static final String REALM = "@wlan.mnc001.mcc001.3gppnetwork.org";
    private static final String IMEI = "001234567890120";
    private static final Milenage SECRET = Milenage.random();
    private static final Pdn PDN = new Pdn(Pdn.MULTIPLE, Pdn.IPV4V6, Pdn.EPC);
    private static final Wishes WISHES = new Wishes("ims", PDN, new Handover(Handover.E_UTRAN, "00f110800102c0ffee01"));

    private final Capture capture = new Capture();

    @ParameterizedTest
    @CsvSource(
            value = {"AKA, 0", "AKA', 6"},
            quoteCharacter = '"')
    void eapolTestAndOurHomeServerReachTheSameKeys(String method, String digit) throws IOException {
        assertKeysMatch(eapolTest(gatewayBefore(ourServer("")), method, digit + IMSI + REALM));
    }

    @Test
    void eapolTestVerifiesTheNotificationThatRefusesItForGivingNoSerialId() throws IOException {
        Program attempt = eapolTest(gatewayBefore(ourServer(IMEI)), "AKA'", "6" + IMSI + REALM);

        assertThat(attempt.out())
                .containsSubsequence("General failure notification (after authentication)", "code=3 (Access-Reject)")
                .doesNotContain("Client-Error", "MS-MPPE-Recv-Key");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "6"})
    void ourHandsetAndHostapdReachTheSameKeys(String digit) throws IOException {
        AccessPoint.Attempt attempt = accessPointBefore(hostapd()).attach(handset(digit + IMSI), WISHES);

        assertThat(attempt.reply().code()).isEqualTo(Code.ACCESS_ACCEPT);
        assertThat(attempt.keysMatch()).isTrue();
    }

    @Test
    void wiresharkReadsEveryMessageAndNamesTheAttributesOfRfc7458() throws IOException {
        AccessPoint ap = accessPointBefore(ourServer(IMEI));
        assertThat(ap.attach(handset("6" + IMSI), WISHES).keysMatch()).isTrue();
        assertThat(ap.attach(handset("0" + IMSI), new Wishes("corporate", null, null))
                        .reply()
                        .code())
                .isEqualTo(Code.ACCESS_REJECT);
        assertThat(ap.attach(handset("6001019999999999"), Wishes.NONE).reply().code())
                .isEqualTo(Code.ACCESS_REJECT);

        Tshark tshark = new Tshark(LAB, capture.save(LAB));
        assertThat(tshark.complaints("tcp")).isEmpty();
        String der = "diameter.cmd.code == 268 && diameter.flags.request == 1";
        assertThat(tshark.fields(der, "diameter.applicationId", "diameter.RAT-Type", "diameter.ANID", "diameter.SSID"))
                .containsOnly("16777250\t0\tWLAN\tcarrier-wifi");
        assertThat(tshark.fields(der, "diameter.Service-Selection")).containsSubsequence("ims", "corporate");
        assertThat(tshark.fields(
                        "diameter.Experimental-Result && !diameter.Result-Code",
                        "diameter.Vendor-Id",
                        "diameter.Experimental-Result-Code"))
                .containsExactly("10415\t5451", "10415\t5001");
        assertThat(List.of(
                        "AT_VIRTUAL_NETWORK_ID",
                        "AT_VIRTUAL_NETWORK_REQ",
                        "AT_CONNECTIVITY_TYPE",
                        "AT_HANDOVER_INDICATION",
                        "AT_HANDOVER_SESSION_ID",
                        "AT_MN_SERIAL_ID"))
                .allSatisfy(
                        name -> assertThat(tshark.fields("eap.aka.subtype.type == \"" + name + "\"", "frame.number"))
                                .isNotEmpty());
    }

    @Test
    void theDemoEndsWithMatchingKeys() throws IOException {
        Program demo = R2d.launch(LAB, "demo", "wifi").succeed();

        assertThat(demo.out()).containsSubsequence("DER", "Access-Accept", "they match the handset's");
        // The first scene is a refusal, which the gateway logs.
        assertThat(demo.err().lines()).allMatch(line -> line.contains("5451 no APN subscription"));
    }

    private static Handset handset(String name) {
        return new Handset(name + REALM, SECRET, IMEI);
    }

    private static Subscription subscription(String imei) {
        return new Subscription(IMSI, SECRET, imei, List.of("internet", "ims"), PDN, List.of());
    }

    private static HomeServer.Service ourServer(String imei) {
        return new AkaServer(List.of(subscription(imei)));
    }

    private R2d gatewayBefore(HomeServer.Service eap) throws IOException {
        HomeServer home =
                LAB.own(new HomeServer(new Identity(R2d.HOME, "example.net"), 0, new Subscribers(List.of(), eap)));
        DiameterTap tap = LAB.own(new DiameterTap(capture, home.address().getPort()));
        R2d gateway = new R2d(LAB);
        return gateway.start(gateway.configuration(R2d.peer(R2d.HOME, tap.port())) + ROUTES)
                .waitUntilReady();
    }

    private AccessPoint accessPointBefore(HomeServer.Service eap) throws IOException {
        return LAB.own(new AccessPoint(
                "carrier-wifi", new InetSocketAddress(Lab.LOOPBACK, gatewayBefore(eap).authPort), R2d.SECRET));
    }

    /** hostapd gets its vectors from a socket. */
    private static HomeServer.Service hostapd() throws IOException {
        String hostapd = HOSTAPD.path();
        int port = Lab.freePort();
        Path socket = LAB.folder().resolve("centre-" + port);
        AuthenticationCentre centre = new AuthenticationCentre(List.of(subscription("")));
        LAB.own(new UnixDatagrams(socket, "AKA-REQ-AUTH (\\d+)", match -> {
            Quintet next = centre.next(centre.find(match.group(1)));
            return "AKA-RESP-AUTH " + match.group(1) + " "
                    + hex(" ", next.rand(), next.autn(), next.ik(), next.ck(), next.res());
        }));
        Path users = LAB.write("hostapd.users", "\"0\"* AKA\n\"6\"* AKA'\n");
        Path clients = LAB.write("hostapd.clients", "127.0.0.1/32 " + Hostapd.SECRET + "\n");
        Path file = LAB.write("hostapd.conf", """
                driver=none
                interface=none0
                eap_server=1
                eap_user_file=%s
                eap_sim_db=unix:%s
                radius_server_clients=%s
                radius_server_auth_port=%d
                """.formatted(users, socket, clients, port));
        LAB.start(hostapd, file.toString()).waitForLog("AP-ENABLED");
        return LAB.own(new EapRelay(new InetSocketAddress(Lab.LOOPBACK, port), Hostapd.SECRET));
    }

    /** Debian's eapol_test has no Milenage: it asks whoever has attached to its control socket. */
    private static Program eapolTest(R2d gateway, String method, String identity) throws IOException {
        Path folder = Files.createTempDirectory(LAB.folder(), "sim");
        Path file = LAB.write("sim.conf", """
                ctrl_interface=%s
                external_sim=1
                network={
                key_mgmt=WPA-EAP
                eap=%s
                identity="%s"
                }
                """.formatted(folder, method, identity));
        Program program = LAB.start(
                EAPOL_TEST.path(),
                "-W",
                "-i",
                "wlan",
                "-c",
                file.toString(),
                "-a",
                "127.0.0.1",
                "-p",
                String.valueOf(gateway.authPort),
                "-s",
                R2d.SECRET);
        UnixDatagrams sim = LAB.own(new UnixDatagrams(
                folder.resolve("card"), "CTRL-REQ-SIM-(\\d+):UMTS-AUTH:(\\w+):(\\w+)", match -> {
                    Quintet answer = SECRET.answer(HEX.parseHex(match.group(2)), HEX.parseHex(match.group(3)));
                    return "CTRL-RSP-SIM-" + match.group(1) + ":UMTS-AUTH:"
                            + hex(":", answer.ik(), answer.ck(), answer.res());
                }));
        program.waitFor("opening its control socket", () -> Files.exists(folder.resolve("wlan")));
        sim.send("ATTACH", folder.resolve("wlan"));
        return program.finish();
    }

    private static String hex(String separator, byte[]... values) {
        return Stream.of(values).map(HEX::formatHex).collect(Collectors.joining(separator));
    }
}
