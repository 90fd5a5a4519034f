package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** eapol_test as a handset and its access point. It compares the MPPE keys in the Accept with its own. */
record Supplicant(Lab lab, int port, String secret) {
    private static final Tool EAPOL_TEST = new Tool("eapol_test", "eapoltest");

    static void assertKeysMatch(Program attempt) throws IOException {
        assertThat(attempt.succeed().out()).contains("MS-MPPE-Recv-Key", "MPPE keys OK: 1  mismatch: 0");
    }

    /** PEAP or TTLS as {@link Hostapd}'s user alice. */
    Program tunnelled(String method, String inner, String password, Certificates trusted) throws IOException {
        return run("""
                eap=%s
                phase2="auth=%s"
                anonymous_identity="anonymous@example.net"
                identity="alice"
                password="%s"
                ca_cert="%s"
                """.formatted(method, inner, password, trusted.authority()));
    }

    Program tls(Certificates.Identity identity, Certificates trusted) throws IOException {
        return run("""
                eap=TLS
                identity="laptop@example.net"
                client_cert="%s"
                private_key="%s"
                ca_cert="%s"
                """.formatted(identity.certificate(), identity.key(), trusted.authority()));
    }

    /** EAP-MD5, which derives no keys. */
    Program md5(String user, String password) throws IOException {
        return run("eap=MD5\nidentity=\"%s\"\npassword=\"%s\"\n".formatted(user, password), "-n");
    }

    private Program run(String network, String... options) throws IOException {
        Path file = lab.write("supplicant.conf", "network={\nkey_mgmt=WPA-EAP\n" + network + "}\n");
        List<String> command = new ArrayList<>(List.of(
                EAPOL_TEST.path(), "-c", file.toString(), "-a", "127.0.0.1", "-p", String.valueOf(port), "-s", secret));
        command.addAll(List.of(options));
        return lab.start(Map.of(), command).finish();
    }
}
