package io.r2d.gateway.internal.tls;

import io.r2d.radius.internal.text.TextFile;
import java.io.ByteArrayInputStream;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The blocks of a PEM file (RFC 7468). Text around them, and blocks of other kinds, are passed over. */
public final class Pem {
    private static final Pattern BEGIN = Pattern.compile("-----BEGIN ([A-Z0-9 ]{1,40})-----");

    private final List<Block> blocks = new ArrayList<>();

    private record Block(String label, int line, String body) {
        byte[] bytes() throws PemException {
            try {
                return Base64.getDecoder().decode(body);
            } catch (IllegalArgumentException e) {
                throw damaged();
            }
        }

        PemException damaged() {
            return new PemException("has a damaged block at line " + line);
        }
    }

    public Pem(byte[] file) throws PemException {
        // Files that were joined may each have brought a byte-order mark.
        List<String> lines = TextFile.decode(file)
                .replace("\uFEFF", "")
                .lines()
                .map(String::strip)
                .toList();
        for (int i = 0; i < lines.size(); i++) {
            Matcher begin = BEGIN.matcher(lines.get(i));
            if (begin.matches()) {
                List<String> rest = lines.subList(i + 1, lines.size());
                int length = rest.indexOf("-----END " + begin.group(1) + "-----");
                if (length < 0) {
                    throw new PemException("has a block at line " + (i + 1) + " with no END on a line of its own");
                }
                blocks.add(new Block(begin.group(1), i + 1, String.join("", rest.subList(0, length))));
            }
        }
    }

    /** In the file's order, and at least one. */
    public List<X509Certificate> certificates() throws PemException {
        List<X509Certificate> certificates = new ArrayList<>();
        for (Block block : blocks) {
            if (block.label().equals("CERTIFICATE")) {
                try {
                    certificates.add((X509Certificate) CertificateFactory.getInstance("X.509")
                            .generateCertificate(new ByteArrayInputStream(block.bytes())));
                } catch (CertificateException e) {
                    throw block.damaged();
                }
            }
        }
        if (certificates.isEmpty()) {
            throw new PemException("has no BEGIN CERTIFICATE line; expected a certificate in PEM form");
        }
        return List.copyOf(certificates);
    }

    /** The file's first private key, which must be the one of this certificate. */
    public PrivateKey keyOf(X509Certificate certificate) throws PemException {
        Block block = blocks.stream()
                .filter(found -> found.label().matches("(RSA |EC |ENCRYPTED )?PRIVATE KEY"))
                .findFirst()
                .orElseThrow(() -> new PemException(
                        "has no BEGIN PRIVATE KEY line; expected a PKCS #8, PKCS #1 or SEC 1 key in PEM form"));
        if (block.label().startsWith("ENCRYPTED") || block.body().startsWith("Proc-Type:")) {
            throw new PemException("is encrypted; write a plain copy with: openssl pkey -in FILE -out COPY");
        }
        return PrivateKeys.decode(block.bytes(), block.label().equals("PRIVATE KEY"), certificate.getPublicKey());
    }
}
