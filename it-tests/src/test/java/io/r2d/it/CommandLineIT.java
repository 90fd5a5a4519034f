package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that start and end by themselves, as a user types them. */
class CommandLineIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static final String LOGIN =
            "User-Name = \"alice@example.net\"\nUser-Password = \"opensesame\"\nNAS-Port = 7\n";
    private static final String FILE = """
            identity: {host: gw.example.org, realm: example.org}
            radius:
              clients:
                - {name: campus, address: 192.0.2.0/24, secret: %s}
            diameter:
              peers:
                - {host: aaa.example.com, connect: "198.51.100.5:3868"}
            """.formatted(R2d.SECRET);

    @Test
    void demoShowsEachMessageUnderItsProtocolNameAndExits() throws IOException {
        Program demo = R2d.launch(LAB, "demo").succeed();

        assertThat(demo.out())
                .contains("Access-Reject", "Access-Challenge")
                .containsSubsequence(
                        "Access-Request",
                        "AAR",
                        "AAA",
                        "Access-Accept",
                        "Accounting-Request",
                        "ACR",
                        "ACA",
                        "Accounting-Response",
                        "STR",
                        "STA");
        assertThat(demo.err()).isEmpty();
    }

    @Test
    void demoServePrintsARadclientLineThatLogsIn() throws IOException {
        Radclient.RADCLIENT.path();
        Program demo = R2d.launch(LAB, "demo", "--serve");
        String line = demo.waitForLog("(.*radclient .* 127\\.0\\.0\\.1:.*)\\n").group(1);
        int told = demo.out().length();

        assertThat(LAB.start("sh", "-c", line).succeed().out()).contains("Received Access-Accept");
        demo.waitFor("telling of that login", () -> demo.out().substring(told).contains("Access-Accept"));
    }

    @Test
    void checkPassesAGoodFile() throws IOException {
        LAB.write("good.yaml", FILE);

        assertThat(R2d.launch(LAB, "check", "--config", "good.yaml").succeed().out())
                .contains("good.yaml is valid");
    }

    @Test
    void checkPassesTheFirstConfigurationInTheReadme() throws IOException {
        Matcher quickStart = Pattern.compile("(?ms)^identity:.*?(?=^(```|EOF))")
                .matcher(Files.readString(R2d.ROOT.resolve("README.md")));
        assertThat(quickStart.find()).as("a configuration in README.md").isTrue();
        LAB.write("readme.yaml", quickStart.group());
        Map<String, String> secrets = new HashMap<>();
        Pattern.compile("\\$\\{(\\w+)}")
                .matcher(quickStart.group())
                .results()
                .forEach(name -> secrets.put(name.group(1), R2d.SECRET));

        assertThat(R2d.launch(LAB, secrets, "check", "--config", "readme.yaml")
                        .succeed()
                        .out())
                .contains("is valid");
    }

    @ParameterizedTest
    @ValueSource(strings = {"check", "run"})
    void aMisspeltKeyIsReportedWithFileLineAndTheRightSpelling(String command) throws IOException {
        LAB.write("bad.yaml", FILE.replace("address:", "adress:"));

        assertRefused(R2d.launch(LAB, command, "--config", "bad.yaml"), "bad.yaml:4", "adress", "address");
    }

    @Test
    void brokenYamlIsReportedWithoutTheSecretOnItsLine() throws IOException {
        LAB.write("broken.yaml", FILE.replace("campus,", "campus, ]"));

        assertRefused(R2d.launch(LAB, "check", "--config", "broken.yaml"), "broken.yaml:4");
    }

    @Test
    void aMissingFileAndAnUnknownCommandAreWrongUsage() throws IOException {
        assertRefused(R2d.launch(LAB, "check", "--config", "absent.yaml"), "absent.yaml");
        assertRefused(R2d.launch(LAB, "chekc"), "chekc");
    }

    @Test
    void translateExplainsRadclientTextAndMasksThePassword() throws IOException {
        LAB.write("login.txt", LOGIN);

        assertThat(R2d.launch(LAB, "translate", "login.txt").succeed().out())
                .containsSubsequence(
                        "Access-Request", "AAR", "Destination-Realm [M] = \"example.net\"", "NAS-Port [M] = 7")
                .doesNotContain("opensesame");
    }

    @Test
    void translateReadsAPacketInHexWithTheConfiguredClientAndPeer() throws Exception {
        LAB.write("gateway.yaml", FILE);
        LAB.write(
                "login.hex",
                HexFormat.of()
                        .formatHex(RadiusBytes.login(1, "bob", "opensesame").request()));

        assertThat(R2d.launch(LAB, "translate", "--config", "gateway.yaml", "login.hex")
                        .succeed()
                        .out())
                .containsSubsequence("campus", "Access-Request", "aaa.example.com", "AAR", "User-Name [M] = \"bob\"")
                .doesNotContain("opensesame");
    }

    @Test
    void translateReadsStandardInputAndWritesJson() throws IOException {
        Program translate = R2d.launch(LAB, "translate", "--json", "-")
                .type(
                        "Acct-Status-Type = Stop, Acct-Session-Id = \"1\", Acct-Input-Octets = 5, Acct-Input-Gigawords = 2\n")
                .succeed();

        JsonNode acr = new ObjectMapper().readTree(translate.out()).at("/messages/1");
        assertThat(acr.path("name").asText()).isEqualTo("ACR");
        assertThat(acr.path("fields"))
                .map(field ->
                        field.path("name").asText() + "=" + field.path("value").asText())
                .contains("Accounting-Input-Octets=" + ((2L << 32) + 5));
    }

    @Test
    void translateNamesTheLineOfAnUnknownAttribute() throws IOException {
        LAB.write("typo.txt", LOGIN.replace("NAS-Port", "NAS-Prot"));

        assertRefused(R2d.launch(LAB, "translate", "typo.txt"), "typo.txt:3", "NAS-Prot");
    }

    private static void assertRefused(Program command, String... words) throws IOException {
        assertThat(command.finish().err()).contains(words).doesNotContain("\tat ", "Exception", R2d.SECRET);
        assertThat(command.out()).isEmpty();
        assertThat(command.status()).isEqualTo(2);
    }
}
