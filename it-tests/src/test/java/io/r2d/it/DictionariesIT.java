package io.r2d.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code radius.dictionaries}, with the tree that radclient itself reads. */
class DictionariesIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static final Tool TREE = new Tool("FreeRADIUS's dictionary", "freeradius-common");
    private static final String SERVER_SECRET = "the-secret-of-the-server";

    /** The formats 2,1 and 4,0 and 2,2 and 1,1,c; a tag; encrypt=3. radclient takes encrypt=2 only in replies. */
    private static final String ATTRIBUTES = """
            KW-HNB-RAC = "seven"
            USR-Last-Number-Dialed-Out = "5550100"
            SN-VPN-Name = "blue"
            Telrad-Reference-QOS-Profile-Name = "voice"
            ERX-Service-Activate:3 = "gold"
            Ascend-Send-Secret = "ascend-sesame"
            """;

    private static ErlangServer server;
    private static DatagramSocket mirror;
    private static R2d gateway;
    private static String configuration;

    @BeforeAll
    static void start() throws IOException {
        String tree = TREE.file("/usr/share/freeradius/dictionary");
        server = new ErlangServer(LAB, "aaa.example.net");
        mirror = LAB.own(new DatagramSocket(0, Lab.LOOPBACK));
        mirror.setSoTimeout((int) Program.PATIENCE.toMillis());
        gateway = new R2d(LAB);
        configuration = gateway.configuration(server.asPeer())
                        .replace("radius:\n", """
                radius:
                  dictionaries: [%s]
                  servers: [{name: mirror, auth: "127.0.0.1:%d", secret: %s}]
                """.formatted(tree, mirror.getLocalPort(), SERVER_SECRET))
                + """
                routes:
                  - {match: {attribute: {Telrad-C-VLAN-ID: 42}}, to: mirror}
                  - {to: aaa.example.net}
                """;
        gateway.start(configuration).waitUntilReady();
        server.waitForPeer(R2d.HOST);
    }

    @Test
    void vendorsAttributesReachDiameterRevealedAndTheTraceMasked() throws Exception {
        Program trace = trace("alice");
        assertThat(gateway.radclient().login("alice", ATTRIBUTES).code()).isEqualTo("Access-Accept");
        assertThat(server.received("AAR", "User-Name=alice").avps())
                .contains("16445/65420=seven", "429/102=5550100", "8164/2=blue", "529/214=ascend-sesame");

        assertThat(trace.succeed().out())
                .contains(
                        "KW-HNB-RAC",
                        "ERX-Service-Activate:3",
                        "Telrad-Reference-QOS-Profile-Name = \"voice\"",
                        "Ascend-Send-Secret")
                .doesNotContain("sesame");
    }

    @Test
    void theyComeBackWholeFromAServerWithAnotherSecret() throws Exception {
        Program radclient = LAB.start(
                        Radclient.RADCLIENT.path(),
                        "-x",
                        "-d",
                        LAB.folder().toString(),
                        "127.0.0.1:" + gateway.authPort,
                        "auth",
                        R2d.SECRET)
                .type(Radclient.credentials("bob") + "\nTelrad-C-VLAN-ID = 42\n" + ATTRIBUTES)
                .endInput();
        byte[] request = reflect();
        assertThat(Radclient.Reply.printedBy(radclient.finish()).attributes())
                .containsAll(ATTRIBUTES.lines().toList())
                .contains("Alc-APN-Password = \"salted\"");

        String hex = HexFormat.of().formatHex(request);
        int ascend = (hex.indexOf("00000211d612") + 12) / 2;
        byte[] pad = md5(Arrays.copyOfRange(request, 4, 20));
        for (int i = 0; i < pad.length; i++) {
            pad[i] ^= request[ascend + i];
        }
        assertThat(new String(pad, UTF_8)).isEqualTo("ascend-sesame\0\0\0");
    }

    @Test
    void aReloadKeepsTheDictionaryOfTheStart() throws Exception {
        gateway.reload(configuration.replaceFirst("  dictionaries.*\n", "").replace("Telrad-C-VLAN-ID", "Frag-Status"));
        gateway.program().waitForLog("(?s)radius.dictionaries takes effect at the next start.*Reloaded");
        Program trace = trace("carol");
        gateway.radclient().login("carol", ATTRIBUTES);
        assertThat(trace.succeed().out()).contains("KW-HNB-RAC").doesNotContain("sesame");

        LAB.write("site", "ATTRIBUTE Site-Zone 200 string\n");
        gateway.reload(configuration
                .replace("dictionaries: [", "dictionaries: [site, ")
                .replace("Telrad-C-VLAN-ID", "Site-Zone"));
        gateway.program().waitForLog("Not reloaded.*Site-Zone.*needs a restart");

        gateway.reload(configuration);
        new AdminPort(gateway.adminPort).waitForMetrics("r2d_reloads_total{result=\"ok\"} 2.0");
    }

    @Test
    void checkNamesTheFileAndLineOfAMistake() throws IOException {
        Path broken = LAB.write("broken", "# ours\nATTRIBUTE Site-Zone 200 text\n");
        Path file = LAB.write("broken.yaml", configuration.replace("dictionaries: [", "dictionaries: [broken, "));
        Program check = R2d.launch(LAB, "check", "--config", file.toString()).finish();
        assertThat(check.status()).isEqualTo(2);
        assertThat(check.err()).contains(broken + ":2: unknown type").hasLineCount(1);
    }

    private static Program trace(String user) throws IOException {
        Program trace =
                R2d.launch(LAB, "trace", "--admin", "127.0.0.1:" + gateway.adminPort, "--user", user, "--count", "1");
        trace.waitForLog("tracing");
        return trace;
    }

    /** Accepts a request with its own Vendor-Specific and Proxy-State attributes, which hide the same in a reply, and an Alc-APN-Password. */
    private static byte[] reflect() throws Exception {
        DatagramPacket datagram = new DatagramPacket(new byte[4096], 4096);
        mirror.receive(datagram);
        byte[] request = Arrays.copyOf(datagram.getData(), datagram.getLength());
        ByteBuffer accept = ByteBuffer.allocate(4096).put((byte) 2).put(request, 1, 19);
        for (int at = 20; at < request.length; at += request[at + 1] & 0xff) {
            if (request[at] == 26 || request[at] == 33) {
                accept.put(request, at, request[at + 1] & 0xff);
            }
        }
        accept.put(HexFormat.of().parseHex("1a1a0000197f8e14")).put(salted("salted", request));
        byte[] reply =
                Arrays.copyOf(accept.putShort(2, (short) accept.position()).array(), accept.position());
        System.arraycopy(md5(reply), 0, reply, 4, 16);
        datagram.setData(reply);
        mirror.send(datagram);
        return request;
    }

    /** One block of RFC 2868 section 3.5. */
    private static byte[] salted(String text, byte[] request) throws GeneralSecurityException {
        byte[] salt = {(byte) 0x80, 1};
        MessageDigest md5 = MessageDigest.getInstance("MD5");
        md5.update(SERVER_SECRET.getBytes(UTF_8));
        md5.update(request, 4, 16);
        byte[] block = md5.digest(salt);
        block[0] ^= (byte) text.length();
        for (int i = 0; i < text.length(); i++) {
            block[1 + i] ^= (byte) text.charAt(i);
        }
        return ByteBuffer.allocate(18).put(salt).put(block).array();
    }

    private static byte[] md5(byte[] beforeSecret) throws GeneralSecurityException {
        MessageDigest md5 = MessageDigest.getInstance("MD5");
        md5.update(beforeSecret);
        return md5.digest(SERVER_SECRET.getBytes(UTF_8));
    }
}
