package io.r2d.harness.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.gateway.internal.config.ConfigReader;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files under examples/ and the recipes of docs/rules.md, with loopback addresses in place of theirs. */
class ExamplesTest {
    private static final Path ROOT = Path.of(System.getProperty("r2d.root"));
    private static final Avp UP =
            new Avp(10415, 516, true, Attribute.of(0, 2_000_000).value());
    private static final Avp DOWN =
            new Avp(10415, 515, true, Attribute.of(0, 10_000_000).value());

    private Site site;
    private Site.Server server;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        site = new Site(folder);
        server = site.server("aaa");
    }

    @AfterEach
    void close() throws IOException {
        site.close();
    }

    @Test
    void everyExampleLoadsAsItIs() throws Exception {
        try (Stream<Path> files = Files.list(ROOT.resolve("examples"))) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".yaml")).toList()) {
                assertThat(ConfigReader.read(file, Files.readString(file), Map.of("CAMPUS_SECRET", "testing123"))
                                .routes())
                        .isNotEmpty();
            }
        }
    }

    @Test
    void theMinimalFileServesALoginAndItsRecord() throws Exception {
        start(example("minimal"));
        assertThat(site.stop(site.logIn()).code()).isEqualTo(Code.ACCOUNTING_RESPONSE);
        assertThat(server.requests).extracting(Message::name).startsWith("AAR", "ACR");
    }

    @Test
    void bandwidthBecomesAMikrotikRateLimit() throws Exception {
        server.answers(Result.SUCCESS, DOWN, UP);
        start(example("mikrotik-rate-limit"));
        assertThat(site.logIn().attributes()).contains(vendor(14988, 8, "2000000/10000000"));
    }

    @Test
    void halfARateLimitRejectsAndEndsTheSession() throws Exception {
        server.answers(Result.SUCCESS, DOWN);
        start(example("mikrotik-rate-limit"));
        assertThat(site.logIn().code()).isEqualTo(Code.ACCESS_REJECT);
        server.awaitRequests(2);
        assertThat(server.requests.get(1).name()).isEqualTo("STR");
    }

    @Test
    void aPoolBecomesOneMoreCiscoPair() throws Exception {
        server.answers(
                Result.SUCCESS,
                new Avp(0, 88, true, "guests".getBytes(UTF_8)),
                new Avp(9, 1, false, "ip:inacl=7".getBytes(UTF_8)));
        start(example("cisco-av-pair"));
        Packet accept = site.logIn();
        assertThat(accept.attributes()).contains(vendor(9, 1, "ip:inacl=7"), vendor(9, 1, "ip:addr-pool=guests"));
        assertThat(accept.has(88)).isFalse();
    }

    @Test
    void aStrippedRealmStillRoutesTheWholeSession() throws Exception {
        server.answers(Result.SUCCESS, KnownAvp.USER_NAME.of("alice"));
        start(example("strip-realm").replace("{realm: example.net}", "{realm: users.example}"));
        site.user = Attribute.of(Types.USER_NAME, "alice@users.example");
        Packet accept = site.logIn();
        assertThat(accept.has(Types.USER_NAME)).isFalse();
        site.stop(accept);
        server.awaitRequests(3);
        assertThat(server.requests).extracting(Message::name).containsExactly("AAR", "ACR", "STR");
        assertThat(server.requests).allSatisfy(request -> {
            assertThat(request.text(KnownAvp.USER_NAME)).isEqualTo("alice");
            assertThat(request.text(KnownAvp.DESTINATION_REALM)).isEqualTo("users.example");
            assertThat(request.text(KnownAvp.SESSION_ID))
                    .isEqualTo(server.requests.get(0).text(KnownAvp.SESSION_ID));
        });
    }

    @Test
    void aServerThatRefusesAVlanInARequestNeverSeesOne() throws Exception {
        String recipe = "- {when: request, drop: Tunneling}";
        assertThat(Files.readString(ROOT.resolve("docs/rules.md"))).contains(recipe);
        Avp granted = KnownAvp.TUNNELING.of(List.of(new Avp(0, 81, true, "20".getBytes(UTF_8))));
        server.service = (request, answerer) -> answerer.answer(
                request.first(KnownAvp.TUNNELING) == null ? Result.SUCCESS : Result.MISSING_AVP, List.of(granted));
        start(example("minimal") + "routes:\n- to: aaa.example.net\n  rules:\n  " + recipe);
        Packet reply = site.logIn(Attribute.of(64, 13), Attribute.of(65, 6), Attribute.of(81, "10"));
        assertThat(reply.code()).isEqualTo(Code.ACCESS_ACCEPT);
        assertThat(reply.attributes()).contains(Attribute.of(81, "20"));
    }

    @Test
    void aRecordThatTheServerRefusesStaysUnacknowledged() throws Exception {
        server.answers(Result.OUT_OF_SPACE);
        start(example("minimal")
                + "routes: [{to: aaa.example.net, rules: [{when: answer, set: Result-Code, value: 5002}]}]");
        site.send(Code.ACCOUNTING_REQUEST, Attribute.of(Types.ACCT_STATUS_TYPE, 1));
        assertThat(site.transaction(0).cause()).isEqualTo(Cause.NOT_RECORDED);
    }

    private static String example(String name) throws IOException {
        return Files.readString(ROOT.resolve("examples/" + name + ".yaml"));
    }

    private void start(String text) throws Exception {
        site.start(text.replace("192.0.2.0/24", "127.0.0.1")
                .replace("198.51.100.5:3868", "127.0.0.1:" + server.cable.port())
                .replace("${CAMPUS_SECRET}", "testing123")
                .replace(
                        "\nradius:\n",
                        "\nadmin: {listen: '127.0.0.1:0'}\nradius:\n  auth: 127.0.0.1:0\n  acct: 127.0.0.1:0\n")
                .replace("\ndiameter:\n", "\ndiameter:\n  timeout: 20s\n"));
    }

    /** RFC 2865 section 5.26. */
    private static Attribute vendor(int vendor, int type, String text) {
        return Attribute.of(
                26,
                ByteBuffer.allocate(6 + text.length())
                        .putInt(vendor)
                        .put((byte) type)
                        .put((byte) (2 + text.length()))
                        .put(text.getBytes(UTF_8))
                        .array());
    }
}
