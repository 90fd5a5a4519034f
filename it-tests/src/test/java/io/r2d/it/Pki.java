package io.r2d.it;

import io.r2d.it.Certificates.Identity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Certificates and keys in the many forms that openssl writes. */
record Pki(Lab lab) {
    private static final Tool OPENSSL = new Tool("openssl", "openssl");

    /** A root with a P-256 key. */
    Identity root() throws IOException {
        return create(null, "Root " + System.nanoTime(), "ec", "basicConstraints=CA:TRUE");
    }

    /** A certificate with a P-256 key; the alternative names are in openssl's words, and may be null. */
    Identity issue(Identity issuer, String commonName, String alternativeNames) throws IOException {
        String names = alternativeNames == null ? "" : " -addext subjectAltName=" + alternativeNames;
        return create(issuer, commonName, "ec", "basicConstraints=CA:FALSE" + names);
    }

    Identity create(Identity issuer, String commonName, String keyType, String extension) throws IOException {
        Identity made = new Identity(file(), file());
        List<Object> options = new ArrayList<>(
                List.of("-subj", "/CN=" + commonName, "-out", made.certificate(), "-keyout", made.key()));
        if (issuer != null) {
            options.addAll(List.of("-CA", issuer.certificate(), "-CAkey", issuer.key()));
        }
        run(
                "req -x509 -nodes -days 2 -addext " + extension + " -newkey "
                        + keyType.replace("ec", "ec -pkeyopt ec_paramgen_curve:P-256"),
                options.toArray());
        return made;
    }

    /** What an openssl command makes of a file. */
    Path convert(Path in, String command, Object... options) throws IOException {
        Path out = file();
        run(
                command,
                Stream.concat(Stream.of("-in", in, "-out", out), Stream.of(options))
                        .toArray());
        return out;
    }

    Path join(Path first, Path second) throws IOException {
        return Files.writeString(file(), Files.readString(first) + Files.readString(second));
    }

    /** The keys of a {@code tls} mapping. */
    static String keys(Identity own, Path authority) {
        return "cert: '%s', key: '%s', ca: '%s'".formatted(own.certificate(), own.key(), authority);
    }

    private void run(String command, Object... options) throws IOException {
        List<String> words = new ArrayList<>(List.of(OPENSSL.path()));
        words.addAll(List.of(command.split(" ")));
        Stream.of(options).map(Object::toString).forEach(words::add);
        lab.start(Map.of(), words).succeed();
    }

    private Path file() throws IOException {
        return Files.createTempFile(lab.folder(), "", ".pem");
    }
}
