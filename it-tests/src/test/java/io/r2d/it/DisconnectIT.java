package io.r2d.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code r2d disconnect}, and the other commands where they need the admin token. */
class DisconnectIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String TOKEN = "the-admin-token";

    private static R2d gateway;
    private static AdminPort admin;
    private static DatagramSocket nas;

    @BeforeAll
    static void start() throws IOException {
        ErlangServer server = new ErlangServer(LAB, "aaa.example.net");
        nas = LAB.own(new DatagramSocket(0, Lab.LOOPBACK));
        nas.setSoTimeout((int) Program.PATIENCE.toMillis());
        gateway = new R2d(LAB);
        admin = new AdminPort(gateway.adminPort);
        gateway.start(R2d.withClient(
                        gateway.configuration(server.asPeer())
                                .replace("name: nas,", "name: nas, coa: {port: " + nas.getLocalPort() + "},")
                                .replace("admin: {", "admin: {token: " + TOKEN + ", "),
                        "plain",
                        "127.0.0.2"))
                .waitUntilReady();
        server.waitForPeer(R2d.HOST);
    }

    @Test
    void endsTheSessionWithThatId() throws Exception {
        gateway.radclient().login("alice");
        gateway.radclient().login("alice");
        JsonNode sessions =
                json(r2d("sessions", "--user", "alice", "--json").succeed()).get("sessions");
        String id = sessions.get(1).get("id").asText();

        Program disconnect = r2d("disconnect", "--session", id);
        assertThat(answer("alice")).isEqualTo("alice");
        assertThat(disconnect.succeed().out()).hasLineCount(2).contains(id, "Disconnect-ACK");
    }

    @Test
    void endsSeveralOnlyWithAllAndFailsIfOneIsRefused() throws Exception {
        gateway.radclient().login("one@all.example");
        gateway.radclient().login("two@all.example");
        Program refused = r2d("disconnect", "--user", "*@all.example").finish();
        assertThat(refused.status()).isOne();
        assertThat(refused.err()).contains("2 sessions match", "--all");

        Program all = r2d("disconnect", "--user", "*@all.example", "--all", "--json");
        assertThat(List.of(answer("one@all.example"), answer("one@all.example")))
                .containsExactlyInAnyOrder("one@all.example", "two@all.example");
        assertThat(all.finish().status()).isOne();
        assertThat(json(all).findValuesAsText("reply"))
                .containsExactly("Disconnect-ACK", "Disconnect-NAK, Error-Cause 504");
    }

    @Test
    void saysThatAClientHasNoCoa() throws Exception {
        gateway.radclient().login("bob", "Packet-Src-IP-Address = 127.0.0.2");
        Program disconnect = r2d("disconnect", "--nas", "plain").finish();
        assertThat(disconnect.status()).isOne();
        assertThat(disconnect.out()).contains("bob", "set the client's coa");
    }

    @Test
    void needsTheTokenAndAFilterThatMatches() throws Exception {
        assertThat(admin.post("/api/v1/disconnect?user=*&all=true", "wrong").statusCode())
                .isEqualTo(401);
        assertThat(admin.post("/api/v1/disconnect?all=true&user=", TOKEN).statusCode())
                .isEqualTo(400);
        assertThat(admin.post("/api/v1/disconnect?session=*", TOKEN).statusCode())
                .isEqualTo(404);
        assertThat(r2d("disconnect", "--all").finish().status()).isEqualTo(2);
    }

    @Test
    void statusTakesTheTokenFromTheFileAndSaysWhenItHasNone() throws Exception {
        Path file = LAB.write("admin.yaml", "admin: {token: " + TOKEN + "}");
        JsonNode status = json(R2d.launch(LAB, "status", "--config", file.toString(), "--admin", guarded(), "--json")
                .succeed());
        assertThat(status.at("/peers/0/host").asText()).isEqualTo("aaa.example.net");

        Program without = R2d.launch(LAB, "status", "--admin", guarded()).finish();
        assertThat(without.status()).isOne();
        assertThat(without.err()).contains("admin.token");
    }

    @Test
    void traceSendsTheTokenAndPrintsJson() throws Exception {
        Program trace = r2d("trace", "--user", "traced", "--count", "1", "--json");
        trace.waitForLog("tracing");
        gateway.radclient().login("traced");
        assertThat(json(trace.succeed()).get("outcome").asText()).isEqualTo("accept");
    }

    private static Program r2d(String... arguments) throws IOException {
        return R2d.launch(
                LAB,
                Map.of("R2D_ADMIN_TOKEN", TOKEN),
                Stream.concat(Stream.of(arguments), Stream.of("--admin", guarded()))
                        .toArray(String[]::new));
    }

    /** 127.0.0.1 as one number. The gateway takes that Host for a foreign name, so even reading needs the token. */
    private static String guarded() {
        return "2130706433:" + gateway.adminPort;
    }

    private static JsonNode json(Program program) throws IOException {
        return JSON.readTree(program.out());
    }

    /** Answers a Disconnect-Request as RFC 5176 section 2.3 says, with an ACK for one user only, and returns its user. */
    private static String answer(String removable) throws Exception {
        byte[] request = new byte[4096];
        DatagramPacket datagram = new DatagramPacket(request, request.length);
        nas.receive(datagram);
        assertThat(request[0]).isEqualTo((byte) 40);
        int at = 20;
        while (request[at] != 1 && request[at] != 0) {
            at += request[at + 1] & 0xff;
        }
        String user = new String(request, at + 2, request[at + 1] - 2, UTF_8);
        byte[] cause = HexFormat.of().parseHex(user.equals(removable) ? "" : "6506000001f8");
        ByteBuffer reply = ByteBuffer.allocate(20 + cause.length);
        reply.put((byte) (cause.length == 0 ? 41 : 42)).put(request[1]).putShort((short) reply.capacity());
        MessageDigest md5 = MessageDigest.getInstance("MD5");
        md5.update(reply.put(request, 4, 16).put(cause).array());
        datagram.setData(reply.put(4, md5.digest(R2d.SECRET.getBytes(UTF_8))).array());
        nas.send(datagram);
        return user;
    }
}
