package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.r2d.diameter.internal.peer.PeerTls;
import io.r2d.gateway.ConfigurationException;
import io.r2d.gateway.internal.config.ClientConfig;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.config.ConfigReader;
import io.r2d.gateway.internal.tls.Pem;
import io.r2d.it.Certificates.Identity;
import io.r2d.radius.internal.server.CertificateNames;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The configuration reader against what openssl writes. */
class TlsFilesIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static final Pki PKI = new Pki(LAB);
    private static final String PEER = "aaa.example.net";
    private static Identity root;
    private static Identity own;

    @BeforeAll
    static void issue() throws IOException {
        root = PKI.root();
        own = PKI.issue(root, R2d.HOST, null);
    }

    @ParameterizedTest
    @CsvSource({
        "rsa:2048, pkey, PRIVATE KEY",
        "rsa:2048, pkey -traditional, RSA PRIVATE KEY",
        "ec, pkey, PRIVATE KEY",
        "ec, pkey -traditional, EC PRIVATE KEY",
        "ec, ec -no_public, EC PRIVATE KEY",
        "ed25519, pkey, PRIVATE KEY"
    })
    void everyFormOfKeyLoadsAndMustMatchItsCertificate(String type, String command, String label) throws Exception {
        Identity identity = PKI.create(root, R2d.HOST, type, "basicConstraints=CA:FALSE");
        Path key = PKI.convert(identity.key(), command);
        assertThat(key).content().startsWith("-----BEGIN " + label);
        assertThat(read(new Identity(identity.certificate(), key), "").warnings())
                .isEmpty();
        assertRefused(new Identity(own.certificate(), key), "key", "does not match the first certificate");
    }

    @Test
    void oneFileFromWindowsMayHoldParametersKeyAndCertificateWithTextBetween() throws Exception {
        String text = "\uFEFF" + Files.readString(PKI.convert(own.key(), "ec -param_out"))
                + Files.readString(PKI.convert(own.key(), "ec"))
                + Files.readString(PKI.convert(own.certificate(), "x509 -text"));
        Path both = LAB.write("both.pem", text.replace("\n", "\r\n"));
        assertThat(read(new Identity(both, both), "").radius().streams().context())
                .isNotNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"pkey", "pkey -traditional"})
    void anEncryptedKeyIsRefusedWithTheCure(String command) throws IOException {
        Path key = PKI.convert(own.key(), command + " -aes128 -passout pass:sesame");
        assertRefused(new Identity(own.certificate(), key), "key", "is encrypted; write a plain copy with: openssl");
    }

    @Test
    void aFileOfTheWrongKindOrWithDamageIsRefused() throws IOException {
        String key = Files.readString(own.key());
        assertRefused(new Identity(own.key(), own.key()), "cert", "no BEGIN CERTIFICATE");
        assertRefused(new Identity(PKI.convert(own.certificate(), "x509 -outform DER"), own.key()), "cert", "PEM form");
        assertRefused(new Identity(own.certificate(), own.certificate()), "key", "no BEGIN PRIVATE KEY");
        assertRefused(
                new Identity(own.certificate(), LAB.write("cut.pem", key.substring(0, 120))),
                "key",
                "line 1 with no END");
        assertRefused(
                new Identity(own.certificate(), LAB.write("bad.pem", "\n" + key.replace("-\nM", "-\n?"))),
                "key",
                "damaged block at line 2");
        assertThatThrownBy(() -> read(new Identity(own.certificate(), Path.of("absent.key")), ""))
                .hasMessage("gw.yaml:3: radius.tls.key: absent.key: no such file");
    }

    @Test
    void anExpiredCertificateLoadsWithAWarning() throws Exception {
        Path expired = PKI.convert(own.certificate(), "x509 -days 0", "-key", own.key());
        assertThat(read(new Identity(expired, own.key()), "").warnings())
                .singleElement()
                .asString()
                .startsWith("gw.yaml:3: radius.tls.cert: ")
                .contains(R2d.HOST, expired + " expired at 2");
    }

    @Test
    void aReloadCanReplaceCertificatesButNotMoveTheListener() throws Exception {
        Config config = read(own, "");
        assertThat(config.radius().streams().tls())
                .extracting(Config.Listener::address)
                .containsExactly(new InetSocketAddress("0.0.0.0", 2083));
        assertThat(config.needsRestart(read(root, ""))).isEmpty();
        assertThat(config.needsRestart(parse(text(own, "").replace("  tls: {", "  tls: {listen: 127.0.0.1, "))))
                .containsExactly("radius.tls.listen");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            true  | campus          |                      |
            true  | other           | DNS:CAMPUS           |
            false | campus          | DNS:other            |
            true  | campus          | IP:192.0.2.9         |
            true  | other           | DNS:localhost        |
            true  | other           | IP:127.0.0.1         |
            true  | 127.0.0.1       | DNS:other            |
            false | 127.0.0.1       | IP:192.0.2.9         |
            false | other           | DNS:127.0.0.1        |
            false | other           | email:campus         |
            false | campus/CN=other |                      |
            true  | other           | DNS:a,DNS:ap.example | origin-host: ap.example
            false | other           | DNS:*.example        | origin-host: ap.example
            false | dns             |                      | origin-host: dns
            true  | ap.example      |                      | certificate-name: ap.example
            false | campus          | IP:127.0.0.1         | certificate-name: ap.example
            true  | other           | IP:2001:db8:0::1     | certificate-name: 2001:db8::1
            """)
    void aClientsCertificateMustNameIt(boolean named, String commonName, String alternatives, String key)
            throws Exception {
        ClientConfig client =
                read(own, key == null ? "" : key).radius().clients().get(0);
        CertificateNames names = CertificateNames.of(
                chain(PKI.issue(root, commonName, alternatives).certificate()).get(0));
        assertThat(client.isNamedBy(names, Lab.LOOPBACK)).isEqualTo(named);
    }

    @Test
    void aPeersChainMustLeadToOneOfItsOwnAuthoritiesAndNameItsHost() throws Exception {
        Identity second = PKI.root();
        Identity middle = PKI.create(second, "Intermediate", "ec", "basicConstraints=CA:TRUE");
        Path leaf = PKI.issue(middle, PEER, null).certificate();
        String both = PKI.join(root.certificate(), second.certificate()).toString();
        PeerTls tls = parse(text(own, "").replace(root.certificate().toString(), both))
                .diameter()
                .peers()
                .get(0)
                .tls();
        assertThat(tls.refusal(chain(PKI.join(leaf, middle.certificate())))).isNull();
        assertThat(tls.refusal(chain(PKI.issue(root, PEER, null).certificate())))
                .isNull();
        assertThat(tls.refusal(chain(leaf))).contains("tls.ca of peer " + PEER);
        assertThat(tls.refusal(chain(PKI.join(PKI.issue(own, PEER, null).certificate(), own.certificate()))))
                .contains("tls.ca");
        assertThat(tls.refusal(chain(PKI.issue(root, PEER, "DNS:*.example.net").certificate())))
                .contains("not the peer's host");
    }

    private static void assertRefused(Identity identity, String key, String problem) throws IOException {
        String secret = Files.readAllLines(identity.key()).stream()
                .filter(line -> line.length() == 64)
                .findFirst()
                .orElseThrow();
        assertThatThrownBy(() -> read(identity, ""))
                .hasMessageStartingWith("gw.yaml:3: radius.tls." + key + ": "
                        + (key.equals("key") ? identity.key() : identity.certificate()))
                .hasMessageContaining(problem)
                .hasMessageNotContaining(secret.substring(40));
    }

    private static List<X509Certificate> chain(Path file) throws Exception {
        return new Pem(Files.readAllBytes(file)).certificates();
    }

    private static Config read(Identity identity, String clientKey) throws ConfigurationException {
        return parse(text(identity, clientKey));
    }

    private static Config parse(String text) throws ConfigurationException {
        return ConfigReader.read(Path.of("gw.yaml"), text, Map.of());
    }

    private static String text(Identity identity, String clientKey) {
        return """
                identity: {host: gw.example.org, realm: example.org}
                radius:
                  tls: {%s}
                  clients: [{name: campus, address: localhost, secret: radsec, %s}]
                diameter:
                  peers: [{host: aaa.example.net, connect: 198.51.100.5, tls: {%s}}]
                """.formatted(Pki.keys(identity, root.certificate()), clientKey, Pki.keys(own, root.certificate()));
    }
}
