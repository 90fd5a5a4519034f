package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What an operator sees of a running gateway through its metrics, its log and the commands. */
class OperatorIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static final ObjectMapper JSON = new ObjectMapper();

    private static ErlangServer server;
    private static R2d gateway;
    private static AdminPort admin;

    @BeforeAll
    static void start() throws IOException {
        server = new ErlangServer(LAB, "aaa.example.net");
        gateway = R2d.before(LAB, server.asPeer());
        admin = new AdminPort(gateway.adminPort);
        server.waitForPeer(R2d.HOST);
    }

    @Test
    void everyMetricIsInTheManual() throws Exception {
        gateway.radclient().login("counted", "Acct-Input-Octets = 5");
        gateway.radclient().status(gateway.authPort);
        admin.waitForMetrics(
                "r2d_status_server_requests_total{client=\"nas\"} 1.0",
                "r2d_peer_state{peer=\"aaa.example.net\",state=\"open\"} 1.0",
                "r2d_log_lines_lost_total 0.0",
                "r2d_ready 1.0",
                "r2d_untranslated_attributes_total{attribute=\"Acct-Input-Octets\",effect=\"dropped\",reason=\"not_allowed\"} 1.0");
        List<String> names = admin.get("/metrics")
                .lines()
                .filter(line -> line.startsWith("# TYPE "))
                .map(line -> "`" + line.split(" ")[2] + "`")
                .toList();
        assertThat(names).allMatch(name -> name.startsWith("`r2d_"));
        assertThat(Files.readString(R2d.ROOT.resolve("docs/operations.md"))).contains(names);
    }

    @Test
    void statusNeedsOnlyTheAdminSectionOfTheFile() throws IOException {
        Path file = LAB.write(
                "partial.yaml", gateway.configuration(server.asPeer()).replace(R2d.SECRET, "\"${NOT_IN_THIS_SHELL}\""));
        assertThat(R2d.launch(LAB, "status", "--config", file.toString())
                        .succeed()
                        .out())
                .startsWith("gw.example.org is ready")
                .containsPattern("aaa.example.net +open +example.net");
    }

    @Test
    void saysWhenNoGatewayAnswers() throws IOException {
        String nobody = "127.0.0.1:" + Lab.freePort();
        Program status = R2d.launch(LAB, "status", "--admin", nobody).finish();
        assertThat(status.status()).isOne();
        assertThat(status.err())
                .startsWith("r2d: no gateway answers at " + nobody)
                .hasLineCount(1);
    }

    @Test
    void findsSessionsByUserNasAndAddress() throws Exception {
        gateway.radclient().login("office@find.example", "NAS-Identifier = \"bng1\"");
        gateway.radclient()
                .acct(
                        "User-Name = \"v6@find.example\", Acct-Status-Type = Start, Acct-Session-Id = \"1\"",
                        "NAS-IP-Address = 192.0.2.9, Framed-IPv6-Prefix = 2001:db8:7::/48");

        assertThat(users("user=*@FIND.example")).containsExactly("office@find.example", "v6@find.example");
        assertThat(users("user=*@find.example&nas=192.0.2.9")).containsExactly("v6@find.example");
        assertThat(users("address=2001:db8:7:1::5")).containsExactly("v6@find.example");
        assertThat(users("address=2001:db8:8::5")).isEmpty();
        assertThat(admin.get("/api/v1/sessions?limit=1"))
                .containsOnlyOnce("\"id\"")
                .contains("\"more\":true");
        assertThat(command("sessions", "--nas", "bng?", "--address", "198.51.100.7")
                        .succeed()
                        .out())
                .hasLineCount(2)
                .containsPattern("office@find.example +online +198.51.100.7 +- +bng1 +nas +gw.example.org;");
    }

    @Test
    void tracesBothSidesOfTheChosenStationWithoutItsSecrets() throws IOException {
        Path file = LAB.folder().resolve("trace.pcap");
        Program trace = command(
                "trace",
                "--station",
                "0000.5e00.5302",
                "--user",
                "whole*",
                "--client",
                "nas",
                "--count",
                "2",
                "--pcap",
                file.toString());
        trace.waitForLog("tracing");
        String station = "Calling-Station-Id = \"00-00-5E-00-53-02\"";
        gateway.radclient().login("wholesale@elsewhere.example");
        gateway.radclient().login("bystander", station);
        gateway.radclient().login("wholesale", station, "Acct-Output-Octets = 5");
        gateway.radclient().acct("User-Name = wholesale, Acct-Status-Type = Start, Acct-Session-Id = \"2\"", station);

        assertThat(trace.succeed().out())
                .containsSubsequence(
                        "auth of \"wholesale\" from nas: accept",
                        "nas -> r2d: Access-Request",
                        "r2d -> aaa.example.net: AAR",
                        "AAA",
                        "Access-Accept",
                        "note: Acct-Output-Octets dropped",
                        "ACR")
                .doesNotContain("password-of", "key-of", "bystander", "elsewhere");
        assertThat(Files.readString(file, StandardCharsets.ISO_8859_1))
                .contains("203.0.113.8")
                .doesNotContain("password-of", "key-of");
        Tshark tshark = new Tshark(LAB, file);
        assertThat(tshark.complaints("frame")).isEmpty();
        assertThat(tshark.fields(
                        "radius.reqframe || diameter.answer_to",
                        "udp.srcport",
                        "radius.code",
                        "tcp.srcport",
                        "diameter.cmd.code"))
                .map(String::strip)
                .containsExactly("3868\t265", "1812\t2", "3868\t271", "1813\t5");
    }

    @Test
    void refusesAReloadWhileNoTokenIsConfigured() throws Exception {
        assertThat(admin.post("/api/v1/reload", "anything").body()).contains("none is configured: set admin.token");
    }

    @Test
    void aReloadSwitchesTheLogAndABadFileChangesNothing() throws Exception {
        R2d own = new R2d(LAB);
        String first = own.configuration(server.asPeer())
                .replace(R2d.HOST, "gw2.example.org")
                .replace("admin: {", "admin: {token: sesame, ");
        own.start(first).waitUntilReady();
        server.waitForPeer("gw2.example.org");
        AdminPort port = new AdminPort(own.adminPort);
        own.reload(first + "log: {format: json, level: warn, transactions: true}\n");
        port.waitForMetrics("r2d_reloads_total{result=\"ok\"} 1.0");
        assertThat(port.post("/api/v1/reload", "sesame").statusCode()).isEqualTo(200);
        own.reload(first + "lgo: {}\n");
        port.waitForMetrics("r2d_reloads_total{result=\"failed\"} 1.0");
        assertThat(port.post("/api/v1/reload", "sesame").body()).contains("lgo");

        own.radclient().auth("User-Name = \"a\\nb\", User-Password = \"hunter2\"");
        own.program().signal("TERM");
        String log = own.program().finish().err();
        JsonNode line = JSON.readTree(log.lines()
                .filter(text -> text.contains("\"transaction\""))
                .findFirst()
                .orElseThrow());
        assertThat(Stream.of("kind", "outcome", "client", "user", "peer")
                        .map(key -> line.path(key).asText()))
                .containsExactly("auth", "reject", "nas", "a\\x0ab", "aaa.example.net");
        assertThat(log).contains("\"level\":\"ERROR\"").doesNotContain("Stopping", "hunter2", "sesame");
    }

    private static Program command(String... arguments) throws IOException {
        return R2d.launch(
                LAB,
                Stream.concat(Stream.of(arguments), Stream.of("--admin", admin.address()))
                        .toArray(String[]::new));
    }

    private static List<String> users(String query) throws Exception {
        return JSON.readTree(admin.get("/api/v1/sessions?" + query)).findValuesAsText("user");
    }
}
