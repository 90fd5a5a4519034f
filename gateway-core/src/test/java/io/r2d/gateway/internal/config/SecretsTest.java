package io.r2d.gateway.internal.config;

import static io.r2d.gateway.internal.config.Samples.MINIMAL;
import static io.r2d.gateway.internal.config.Samples.clientEndingIn;
import static io.r2d.gateway.internal.config.Samples.errorOf;
import static io.r2d.gateway.internal.config.Samples.read;
import static io.r2d.gateway.internal.config.Samples.with;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Signatures;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "0123",
                "1e5",
                "no",
                "0x1F",
                "1_000",
                "1.50",
                "null",
                "~",
                "true",
                "12:30",
                "a#b",
                "a,b",
                "a\\nb",
                "pa$${X}ss",
                "a${CAMPUS_SECRET}",
                "sésame"
            })
    void aSecretIsTakenAsTyped(String typed) throws Exception {
        assertSecret(read(clientEndingIn("secret: " + typed)), typed);
    }

    @Test
    void quotesKeepBlanksAndAWholeVariableComesFromTheEnvironment() throws Exception {
        assertSecret(read(clientEndingIn("secret: ' #a, b '")), " #a, b ");
        assertSecret(read(clientEndingIn("secret: !!str 0123")), "0123");
        assertSecret(read(clientEndingIn("secret: &shared 0123")), "0123");
        assertSecret(read(MINIMAL), Samples.SECRET);
        assertSecret(read(clientEndingIn("secret: $${CAMPUS_SECRET}")), "${CAMPUS_SECRET}");
    }

    @Test
    void aClientWithACertificateNameHasTheSecretOfRfc6614() throws Exception {
        assertSecret(read(clientEndingIn("certificate-name: ap.example.org")), "radsec");
    }

    @Test
    void aSecretFileLiesBesideTheConfigurationAndHoldsOneLine(@TempDir Path folder) throws Exception {
        Path file = Files.writeString(folder.resolve("gw.yaml"), clientEndingIn("secret-file: secret"));
        Files.writeString(folder.resolve("secret"), "\uFEFF hunter2 \r\n");
        assertSecret(ConfigReader.read(file), " hunter2 ");
        Files.writeString(folder.resolve("secret"), "hunter2\nhunter3\n");
        assertThatThrownBy(() -> ConfigReader.read(file))
                .hasMessageContaining("one line")
                .hasMessageNotContaining("hunter");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "*hunter2",
                "&hunter2",
                "!hunter2",
                "!!hunter2",
                "!hunter2 x",
                "!!hunter2 x",
                "@hunter2",
                "%hunter2",
                "`hunter2",
                "\"hunter2",
                "'hunter2",
                "\"hunter2\\q\"",
                "\"\\xhunter2\"",
                "\"\\UFFFFFFFFhunter2\"",
                "[hunter2]",
                "{hunter2}",
                "hunter2: x",
                "|hunter2",
                "hunter2\1",
                "! hunter2"
            })
    void aSecretThatYamlMisreadsIsRefusedAndNotEchoed(String typed) {
        assertThat(errorOf(clientEndingIn("secret: " + typed)))
                .matches("gw.yaml:\\d+: .*")
                .doesNotContain("hunter");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "secret: a,hunter2",
                "secret: a,hunter2: x",
                "secret: a,rolex",
                "secret:hunter2",
                "secret:h2",
                "secret hunter2",
                "secret=hunter2",
                "secret: a}hunter2",
                "secret: a,hunter2,hunter2"
            })
    void aSecretThatRunsIntoTheKeysIsNotEchoed(String typed) {
        assertThat(errorOf(MINIMAL.replace("secret: \"${CAMPUS_SECRET}\"", typed)))
                .startsWith("gw.yaml:4: ")
                .doesNotContain("hunter", "rolex", "h2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"-----BEGIN PRIVATE KEY-----\\nhunter2\"",
                "hunter2hunter2hunter2hunter2hunter2hunter2hunter2hunter2hunter2hunter2"
            })
    void pemInPlaceOfAFileNameIsNotEchoed(String typed) {
        assertThat(errorOf(with("radius", "tls: {cert: " + typed + "}")))
                .contains("name of a file")
                .doesNotContain("hunter");
    }

    @Test
    void aPrintedConfigurationShowsNoSecret() throws Exception {
        assertThat(read(with("top", "admin: {token: hunter2}")).toString())
                .contains("campus")
                .doesNotContain("hunter2", Samples.SECRET);
    }

    /** A secret shows itself only in what it signs: MD5 of the packet and the secret (RFC 2866 section 3). */
    private static void assertSecret(Config config, String expected) throws GeneralSecurityException {
        byte[] header = Arrays.copyOf(new byte[] {4, 0, 0, 20}, 20);
        MessageDigest md5 = MessageDigest.getInstance("MD5");
        md5.update(header);
        byte[] signed = Signatures.sign(
                new Packet(Code.ACCOUNTING_REQUEST, 0, new byte[16], List.of()),
                config.radius().clients().get(0).secret());
        assertThat(signed).endsWith(md5.digest(expected.getBytes(UTF_8)));
    }
}
