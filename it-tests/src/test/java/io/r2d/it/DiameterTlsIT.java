package io.r2d.it;

import static io.r2d.it.DiameterBytes.avp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.it.Certificates.Identity;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Diameter over TLS, in both directions, with freeDiameterd as the relay in front of the server. */
class DiameterTlsIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static final Tool DAEMON = new Tool("freeDiameterd", "freediameterd");
    private static final Tool EXTENSIONS = new Tool("acl_wl.fdx", "freediameter-extensions");
    private static final String RELAY = FreeDiameter.HOST;
    private static final String OTHER = "other.example.com";
    private static final int UNKNOWN_PEER = 3010;
    private static Certificates authority;
    private static Certificates stranger;
    private static Identity own;

    private final int relayPort = Lab.freePort();
    private final int listenPort = Lab.freePort();
    private final R2d gateway = new R2d(LAB);

    DiameterTlsIT() throws IOException {}

    @BeforeAll
    static void issue() throws IOException {
        authority = new Certificates(LAB);
        stranger = new Certificates(LAB);
        own = authority.issue(R2d.HOST);
    }

    @Test
    void aRelayWithTheWrongAuthorityOrNameIsRefusedUntilAReloadPutsItRight() throws IOException {
        relay("");
        gateway.start(dialling(RELAY, stranger));
        gateway.program().waitForLog("is down: .*TLS failed \\(check tls.ca");
        gateway.reload(dialling(OTHER, authority));
        gateway.program().waitForLog("names \"" + RELAY + "\", not the peer's host, " + OTHER);
        assertThat(gateway.get("/readyz")).isEqualTo(503);
        gateway.reload(dialling(RELAY, authority));
        assertServed();
    }

    @Test
    void aRelayConnectsToUsAndKeepsItsConnectionThroughAReload() throws IOException {
        gateway.start(listening("")).program().waitForLog("diameter.listen listens");
        // Under TLS 1.3, GnuTLS withholds an RSA certificate from a JDK that lists no PKCS #1 scheme, as 25 does.
        relay("""
        TLS_Prio = "NORMAL:-VERS-TLS1.3";
        ConnectPeer = "%s" { ConnectTo = "127.0.0.1"; Port = %d; };
        """.formatted(R2d.HOST, listenPort));
        assertServed();
        gateway.reload(listening("  tls: {" + Pki.keys(authority.issue(R2d.HOST), authority.authority()) + "}\n"));
        gateway.program().waitForLog("Reloaded");
        assertServed();
        assertThat(gateway.program().log())
                .containsOnlyOnce("Peer " + RELAY + " is open")
                .doesNotContain("is down");
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
    void aCallerNeedsACertificateInItsOwnNameFromItsOwnAuthority(String protocol) throws Exception {
        gateway.start(listening("")).program().waitForLog("diameter.listen listens");
        assertThat(TlsCaller.isCutOff(call(null, protocol), cer(RELAY))).isTrue();
        assertThat(TlsCaller.isCutOff(call(new Certificates(LAB).issue(RELAY), protocol), cer(RELAY)))
                .isTrue();
        assertThat(resultOf(call(stranger.issue(RELAY), protocol), RELAY)).isEqualTo(UNKNOWN_PEER);
        assertThat(resultOf(call(authority.issue(OTHER), protocol), RELAY)).isEqualTo(UNKNOWN_PEER);
        assertThat(resultOf(LAB.own(new Socket(Lab.LOOPBACK, listenPort)), RELAY))
                .isEqualTo(UNKNOWN_PEER);
        assertThat(gateway.get("/readyz")).isEqualTo(503);
        assertThat(resultOf(call(authority.issue(RELAY), protocol), RELAY)).isEqualTo(2001);
        assertThat(resultOf(LAB.own(new Socket(Lab.LOOPBACK, listenPort)), "plain.example.com"))
                .isEqualTo(2001);

        gateway.reload(listening("  tls: {" + Pki.keys(authority.issue("renewed"), stranger.authority()) + "}\n"));
        gateway.program().waitForLog("Reloaded");
        SSLSocket other = call(stranger.issue(OTHER), protocol);
        assertThat(resultOf(other, OTHER)).isEqualTo(2001);
        assertThat(other.getSession().getPeerPrincipal().getName()).isEqualTo("CN=renewed");
    }

    private void assertServed() throws IOException {
        assertThat(gateway.waitUntilReady()
                        .radclient()
                        .login("alice@" + ErlangServer.REALM)
                        .code())
                .isEqualTo("Access-Accept");
    }

    private String dialling(String host, Certificates trusted) {
        return gateway.configuration("{host: %s, connect: \"127.0.0.1:%d\", tls: {%s}}"
                .formatted(host, relayPort, Pki.keys(own, trusted.authority())));
    }

    private String listening(String more) {
        return gateway.configuration(
                        "{host: %s, tls: {%s}}".formatted(RELAY, Pki.keys(own, authority.authority())),
                        "{host: %s, tls: {%s}}".formatted(OTHER, Pki.keys(own, stranger.authority())),
                        "{host: plain.example.com}")
                + "  listen: \"127.0.0.1:" + listenPort + "\"\n" + more;
    }

    /** It demands TLS, and a certificate in the caller's name, of every peer under example.org. */
    private void relay(String more) throws IOException {
        ErlangServer server = new ErlangServer(LAB, "aaa.example.net");
        Identity identity = authority.issue(RELAY);
        Path file = LAB.write("freediameter-" + relayPort + ".conf", """
                Identity = "%s";
                Realm = "example.com";
                Port = 0;
                SecPort = %d;
                ListenOn = "127.0.0.1";
                No_SCTP;
                No_IPv6;
                TLS_Cred = "%s", "%s";
                TLS_CA = "%s";
                LoadExtension = "dict_nasreq.fdx";
                LoadExtension = "%s" : "%s";
                ConnectPeer = "%s" { ConnectTo = "127.0.0.1"; Port = %d; No_TLS; };
                %s
                """.formatted(
                        RELAY,
                        relayPort,
                        identity.certificate(),
                        identity.key(),
                        authority.authority(),
                        EXTENSIONS.file("/usr/lib/freeDiameter/acl_wl.fdx"),
                        LAB.write("allowed.conf", "*.example.org\n"),
                        server.host,
                        server.port,
                        more));
        LAB.start(DAEMON.path(), "-c", file.toString()).waitForLog("-> 'STATE_OPEN'\\s+'" + server.host);
        server.waitForPeer(RELAY);
    }

    private SSLSocket call(Identity identity, String protocol) throws Exception {
        return new TlsCaller(LAB, identity, authority.authority()).call(listenPort, protocol);
    }

    private static int resultOf(Socket socket, String host) throws IOException {
        socket.setSoTimeout((int) Program.PATIENCE.toMillis());
        socket.getOutputStream().write(cer(host));
        return DiameterBytes.resultCode(DiameterBytes.read(socket.getInputStream()));
    }

    private static byte[] cer(String host) {
        return DiameterBytes.message(
                DiameterBytes.REQUEST,
                257,
                0,
                List.of(
                        avp(264, host),
                        avp(296, "example.com"),
                        avp(257, DiameterBytes.M, new byte[] {0, 1, 127, 0, 0, 1}),
                        avp(266, 0),
                        avp(269, 0, "test".getBytes(UTF_8)),
                        avp(258, 1)));
    }
}
