package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.it.Certificates.Identity;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** RADIUS over TCP with radclient, and over TLS with radsecproxy. */
class RadiusStreamsIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static final Tool RADSECPROXY = new Tool("radsecproxy", "radsecproxy");
    private static final Pki PKI = new Pki(LAB);
    private static final String NAS = "nas";
    private static Identity root;
    private static Identity own;

    private final int tcpPort = Lab.freePort();
    private final int tlsPort = Lab.freePort();
    private final R2d gateway = new R2d(LAB);
    private ErlangServer server;

    RadiusStreamsIT() throws IOException {}

    @BeforeAll
    static void issue() throws IOException {
        root = PKI.root();
        Identity middle = PKI.create(root, "Intermediate", "ec", "basicConstraints=CA:TRUE");
        Identity leaf = PKI.issue(middle, R2d.HOST, "DNS:" + R2d.HOST + ",IP:127.0.0.1");
        own = new Identity(PKI.join(leaf.certificate(), middle.certificate()), PKI.convert(leaf.key(), "ec"));
    }

    @BeforeEach
    void startServer() throws IOException {
        server = new ErlangServer(LAB, "aaa.example.net");
    }

    @Test
    void radclientLogsInAndAccountsOverTcpAndAForgedPacketCloses() throws Exception {
        start(configuration(own, root));
        assertThat(overTcp("auth", Radclient.credentials("alice")).code()).isEqualTo("Access-Accept");
        assertThat(overTcp("acct", "User-Name = alice, Acct-Status-Type = Start, Acct-Session-Id = a1")
                        .code())
                .isEqualTo("Accounting-Response");
        byte[] forged = login().request();
        forged[forged.length - 1] ^= 1;
        assertThat(TlsCaller.isCutOff(plain(tcpPort), forged)).isTrue();
        gateway.program().waitForLog("bad.message.authenticator");
    }

    @Test
    void radsecproxyIsServedOverTlsAndItsPublicSecretNowhereElse() throws Exception {
        start(configuration(own, root).replace("secret: " + R2d.SECRET, "certificate-name: proxy.example.org"));
        Radclient nas = radsecproxy(PKI.issue(root, "Proxy", "DNS:proxy.example.org"));
        assertThat(nas.login("alice").code()).isEqualTo("Access-Accept");
        assertThat(nas.acct("User-Name = alice, Acct-Status-Type = Start, Acct-Session-Id = a1")
                        .code())
                .isEqualTo("Accounting-Response");

        new Radclient(LAB, "127.0.0.1", gateway.authPort, gateway.acctPort, "radsec").begin("mallory");
        gateway.program().waitForLog("tls.required.*radius.tls.listen");
        assertThat(plain(tcpPort).getInputStream().read()).isEqualTo(-1);
        assertThat(server.requests())
                .noneMatch(request -> request.values("User-Name").contains("mallory"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
    void aWrongCertificateOrNoneIsRefused(String protocol) throws Exception {
        start(configuration(own, root));
        for (Identity wrong : Arrays.asList(PKI.issue(PKI.root(), NAS, null), PKI.issue(root, "other", null), null)) {
            assertThat(TlsCaller.isCutOff(caller(wrong).call(tlsPort, protocol), login().request()))
                    .isTrue();
        }
        gateway.program().waitForLog("tls.failed.*radius.tls.ca");
        gateway.program().waitForLog("wrong.certificate.*names \"other\".*certificate-name");
        assertThat(server.requests()).noneMatch(request -> request.command().equals("AAR"));
        assertServed(caller(PKI.issue(root, NAS, null)).call(tlsPort, protocol));
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
    void aReloadReplacesCertificatesForNewConnectionsAndClosesOnlyThoseOfARemovedClient(String protocol)
            throws Exception {
        Identity inPlace =
                new Identity(PKI.join(own.certificate(), root.certificate()), PKI.convert(own.key(), "pkey"));
        Identity trusted = new Identity(PKI.convert(root.certificate(), "x509"), null);
        String configuration = configuration(inPlace, trusted);
        start(configuration);
        TlsCaller old = caller(PKI.issue(root, NAS, null));
        SSLSocket open = old.call(tlsPort, protocol);
        assertServed(open);

        Identity nextRoot = PKI.root();
        Identity next = PKI.issue(root, "renewed", null);
        Files.writeString(inPlace.certificate(), Files.readString(next.certificate()));
        gateway.reload(configuration);
        gateway.program().waitForLog("Not reloaded.*radius.tls.key.*does not match");
        Files.writeString(inPlace.key(), Files.readString(next.key()));
        Files.writeString(trusted.certificate(), Files.readString(nextRoot.certificate()));
        gateway.reload(configuration);
        gateway.program().waitForLog("Reloaded");

        assertThat(TlsCaller.isCutOff(old.call(tlsPort, protocol), login().request()))
                .isTrue();
        Identity renewedNas = PKI.issue(nextRoot, NAS, null);
        SSLSocket fresh = caller(renewedNas).call(tlsPort, protocol);
        assertServed(fresh);
        assertThat(fresh.getSession().getPeerPrincipal().getName()).isEqualTo("CN=renewed");
        assertServed(open);

        gateway.reload(configuration.replace("address: 127.0.0.1", "address: 127.0.0.2"));
        assertThat(open.getInputStream().read()).isEqualTo(-1);
    }

    private String configuration(Identity identity, Identity authority) {
        return gateway.configuration(server.asPeer())
                .replace("radius:\n", """
                radius:
                  tcp: "127.0.0.1:%d"
                  tls: {listen: "127.0.0.1:%d", %s}
                """.formatted(tcpPort, tlsPort, Pki.keys(identity, authority.certificate())));
    }

    private void start(String configuration) throws IOException {
        gateway.start(configuration).waitUntilReady();
        server.waitForPeer(R2d.HOST);
    }

    /** A NAS behind a radsecproxy, which checks the gateway's chain and address. */
    private Radclient radsecproxy(Identity identity) throws IOException {
        int port = Lab.freePort();
        Path file = LAB.write("radsecproxy-" + port + ".conf", """
                ListenUDP 127.0.0.1:%d
                tls default {
                  CACertificateFile %s
                  CertificateFile %s
                  CertificateKeyFile %s
                }
                client 127.0.0.1 {
                  type udp
                  secret %s
                }
                server gateway {
                  host 127.0.0.1
                  port %d
                  type tls
                  secret radsec
                }
                realm * {
                  server gateway
                  accountingServer gateway
                }
                """.formatted(
                        port, root.certificate(), identity.certificate(), identity.key(), R2d.SECRET, tlsPort));
        LAB.start(RADSECPROXY.path(), "-f", "-d", "3", "-c", file.toString())
                .waitForLog("TLS connection to gateway.* up");
        return new Radclient(LAB, "127.0.0.1", port, port, R2d.SECRET);
    }

    private Radclient.Reply overTcp(String command, String attributes) throws IOException {
        return Radclient.Reply.printedBy(LAB.start(
                        Radclient.RADCLIENT.path(),
                        "-x",
                        "-d",
                        LAB.folder().toString(),
                        "-P",
                        "tcp",
                        "-t",
                        "30",
                        "127.0.0.1:" + tcpPort,
                        command,
                        R2d.SECRET)
                .type(attributes + "\n")
                .finish());
    }

    private static TlsCaller caller(Identity identity) throws Exception {
        return new TlsCaller(LAB, identity, root.certificate());
    }

    private static Socket plain(int port) throws IOException {
        Socket socket = LAB.own(new Socket(Lab.LOOPBACK, port));
        socket.setSoTimeout((int) Program.PATIENCE.toMillis());
        return socket;
    }

    private static RadiusBytes login() throws GeneralSecurityException {
        return RadiusBytes.login(1, "alice", ErlangServer.passwordOf("alice"));
    }

    private static void assertServed(Socket socket) throws Exception {
        RadiusBytes login = login();
        socket.getOutputStream().write(login.request());
        DataInputStream in = new DataInputStream(socket.getInputStream());
        int head = in.readInt();
        byte[] reply = ByteBuffer.allocate(head & 0xffff)
                .putInt(head)
                .put(in.readNBytes((head & 0xffff) - 4))
                .array();
        assertThat(login.isAnsweredBy(reply)).isTrue();
        assertThat((int) reply[0]).isEqualTo(RadiusBytes.ACCEPT);
    }
}
