package io.r2d.it;

import java.io.IOException;
import java.nio.file.Path;

/** hostapd as an EAP server behind a RADIUS port, with the users that {@link Supplicant} logs in as. */
final class Hostapd {
    static final String SECRET = "the-secret-of-hostapd";
    static final String PASSWORD = "correct horse";

    private static final Tool HOSTAPD = new Tool("hostapd", "hostapd");

    final int port = Lab.freePort();

    Hostapd(Lab lab, Certificates certificates) throws IOException {
        String hostapd = HOSTAPD.path();
        Certificates.Identity identity = certificates.issue("eap.example.net");
        Path clients = lab.write("hostapd.clients", "127.0.0.1/32 " + SECRET + "\n");
        Path users = lab.write("hostapd.users", """
                "anonymous@example.net" PEAP,TTLS
                "laptop@example.net" TLS
                "handset@example.net" MD5 "%1$s"
                "alice" MSCHAPV2,TTLS-PAP "%1$s" [2]
                """.formatted(PASSWORD));
        Path file = lab.write("hostapd.conf", """
                driver=none
                interface=none0
                eap_server=1
                eap_user_file=%s
                ca_cert=%s
                server_cert=%s
                private_key=%s
                radius_server_clients=%s
                radius_server_auth_port=%d
                """.formatted(
                        users, certificates.authority(), identity.certificate(), identity.key(), clients, port));
        lab.start(hostapd, file.toString()).waitForLog("AP-ENABLED");
    }

    /** This server as an entry of {@code radius.servers}. */
    String asServer(String name) {
        return "{name: %s, auth: \"127.0.0.1:%d\", secret: %s}".formatted(name, port, SECRET);
    }
}
