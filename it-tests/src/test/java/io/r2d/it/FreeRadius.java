package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.it.Radclient.Reply;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** FreeRADIUS as a home server, or as the CoA listener of a NAS. {@code freeradius/radiusd.conf} says what it replies. */
final class FreeRadius {
    static final String SECRET = "the-secret-of-freeradius";

    private static final Tool FREERADIUS = new Tool("freeradius", "freeradius");
    private static final Path CONFIGURATION = R2d.ROOT.resolve("it-tests/src/test/resources/freeradius");
    // The line after the attributes shows that the log has them all.
    private static final Pattern RECEIVED =
            Pattern.compile("(?m)^\\(\\d+\\) Received (\\S+) Id .*\\n((?:\\(\\d+\\) {3}\\S+ = .*\\n)*+)(?=.*\\n)");

    final int authPort = Lab.freePort();
    final int acctPort = Lab.freePort();
    final int coaPort = Lab.freePort();

    private final Lab lab;
    private Program program;

    FreeRadius(Lab lab) throws IOException {
        this.lab = lab;
        start();
    }

    /** After {@link #stop}, starts it again on the same ports, with an empty log. */
    void start() throws IOException {
        program = lab.start(
                Map.of(
                        "FOLDER", lab.folder().toString(),
                        "SECRET", SECRET,
                        "AUTH_PORT", String.valueOf(authPort),
                        "ACCT_PORT", String.valueOf(acctPort),
                        "COA_PORT", String.valueOf(coaPort)),
                List.of(FREERADIUS.path(), "-X", "-d", CONFIGURATION.toString()));
        program.waitForLog("Ready to process requests");
    }

    void stop() {
        program.close();
    }

    /** This server as an entry of {@code radius.servers}. */
    String asServer(String name) {
        return R2d.server(name, authPort, acctPort, SECRET);
    }

    /** A file from {@link R2d#configuration}, with this as its client's CoA listener. */
    String listenFor(String configuration) {
        return configuration.replace(
                R2d.SECRET, "%s, coa: {port: %d, secret: %s}".formatted(R2d.SECRET, coaPort, SECRET));
    }

    /** The requests whose signatures it accepted, with hidden attributes revealed. They are printed as radclient prints. */
    List<Reply> requests() {
        return RECEIVED.matcher(program.out())
                .results()
                .map(match -> new Reply(
                        match.group(1),
                        match.group(2)
                                .lines()
                                .map(line -> line.split(" +", 2)[1])
                                .toList()))
                .toList();
    }

    /** Waits for {@code count} requests of a code about a user, and checks that there are no more. */
    List<Reply> received(int count, String code, String user) {
        String name = "User-Name = \"" + user + "\"";
        Supplier<List<Reply>> matching = () -> requests().stream()
                .filter(request ->
                        request.code().equals(code) && request.attributes().contains(name))
                .toList();
        program.waitFor(
                count + " " + code + " for " + user, () -> matching.get().size() >= count);
        List<Reply> requests = matching.get();
        assertThat(requests).hasSize(count);
        return requests;
    }

    Reply received(String code, String user) {
        return received(1, code, user).get(0);
    }
}
