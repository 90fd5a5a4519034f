package io.r2d.gateway.internal.config;

import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.r2d.gateway.ConfigurationException;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;

/** Configuration text for tests. Reading it binds and dials nothing. */
final class Samples {
    static final String MINIMAL = """
            identity: {host: gw.example.org, realm: example.org}
            radius:
              clients:
                - {name: campus, address: 192.0.2.0/24, secret: "${CAMPUS_SECRET}"}
            diameter:
              peers:
                - {host: aaa.example.net, connect: "198.51.100.5:3868"}
            """;
    static final String SECRET = "from-the-environment";

    private Samples() {}

    static Config read(String text) throws ConfigurationException {
        return ConfigReader.read(Path.of("gw.yaml"), text, Map.of("CAMPUS_SECRET", SECRET));
    }

    static String errorOf(String text) {
        return assertThatExceptionOfType(ConfigurationException.class)
                .isThrownBy(() -> read(text))
                .actual()
                .getMessage();
    }

    /** The minimal file with one more key: in line 3 for radius, 4 for the client, 6 for diameter, 7 for the peer, else 8. */
    static String with(String place, String entry) {
        return switch (place) {
            case "radius", "diameter" -> MINIMAL.replace(place + ":\n", place + ":\n  " + entry + "\n");
            case "client" -> MINIMAL.replace("{name:", "{" + entry + ", name:");
            case "peer" -> MINIMAL.replace("{host: aaa", "{" + entry + ", host: aaa");
            default -> MINIMAL + entry + "\n";
        };
    }

    /** The minimal file with its client in block style, ending in this text at line 6. */
    static String clientEndingIn(String line) {
        return MINIMAL.replaceFirst(
                "\\{name.*", Matcher.quoteReplacement("name: campus\n      address: 192.0.2.0/24\n      " + line));
    }
}
