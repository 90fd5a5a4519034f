package io.r2d.cli.internal;

import java.util.Map;
import picocli.CommandLine.Option;

/** The options that choose sessions. */
final class SessionFilter {
    @Option(names = "--session", paramLabel = "ID", description = "The Session-Id, as r2d sessions shows it.")
    private String session = "";

    @Option(names = "--user", paramLabel = "GLOB", description = "The user's name.")
    private String user = "";

    @Option(
            names = "--nas",
            paramLabel = "GLOB",
            description = "The NAS's identifier or address, or the client's name.")
    private String nas = "";

    @Option(
            names = "--address",
            paramLabel = "IP",
            description = "The user's address, or one within the user's IPv6 prefix.")
    private String address = "";

    boolean isEmpty() {
        return (session + user + nas + address).isEmpty();
    }

    /** The admin API's parameters, with one more. */
    Map<String, String> with(String name, Object value) {
        return Map.of("session", session, "user", user, "nas", nas, "address", address, name, value.toString());
    }
}
