package io.r2d.it;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A certificate authority made by openssl, with PEM files in the lab's folder. */
final class Certificates {
    private static final Tool OPENSSL = new Tool("openssl", "openssl");

    private final Lab lab;
    private final Identity authority;

    /** A certificate and its PKCS #8 key. */
    record Identity(Path certificate, Path key) {}

    Certificates(Lab lab) throws IOException {
        this.lab = lab;
        authority = create("Test authority " + System.nanoTime(), List.of());
    }

    Path authority() {
        return authority.certificate();
    }

    /** A certificate for client and server use, with this as its common name and its DNS name. */
    Identity issue(String name) throws IOException {
        return create(
                name,
                List.of(
                        "-CA",
                        authority.certificate().toString(),
                        "-CAkey",
                        authority.key().toString(),
                        "-addext",
                        "basicConstraints=critical,CA:FALSE",
                        "-addext",
                        "extendedKeyUsage=serverAuth,clientAuth",
                        "-addext",
                        "subjectAltName=DNS:" + name));
    }

    private Identity create(String name, List<String> options) throws IOException {
        Path folder = Files.createTempDirectory(lab.folder(), "identity-");
        Identity identity = new Identity(folder.resolve("cert.pem"), folder.resolve("key.pem"));
        List<String> command = new ArrayList<>(List.of(
                OPENSSL.path(),
                "req",
                "-x509",
                "-newkey",
                "rsa:2048",
                "-nodes",
                "-days",
                "2",
                "-subj",
                "/CN=" + name,
                "-out",
                identity.certificate().toString(),
                "-keyout",
                identity.key().toString()));
        command.addAll(options);
        lab.start(Map.of(), command).succeed();
        return identity;
    }
}
