package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * A home server on Erlang/OTP's diameter application, which holds each request against the grammars of RFC 4005, 4072
 * and 6733. {@code erlang/subscribers.erl} says what it answers.
 */
final class ErlangServer {
    static final String REALM = "example.net";

    private static final Tool ERL = new Tool("erl", "erlang-base");
    private static final Tool ERLC = new Tool("erlc", "erlang-base");
    private static final Tool DIAMETERC = new Tool("diameterc", "erlang-diameter");
    private static final Tool HEADERS = new Tool("diameter.hrl", "erlang-dev");
    private static final Path SOURCE = R2d.ROOT.resolve("it-tests/src/test/resources/erlang");
    private static final Path BUILT = R2d.ROOT.resolve("it-tests/target/erlang");
    private static boolean compiled;

    final String host;
    final int port;
    private final Program program;

    /**
     * A request as the server decoded it.
     *
     * @param faults result codes, each with the AVP to blame; empty for a request that keeps to its grammar
     * @param avps {@code Name=value}; {@code Group.Member=value}; {@code vendor/code=value} for an unknown AVP
     */
    record Request(String command, long application, boolean retransmitted, String faults, List<String> avps) {
        List<String> values(String name) {
            return avps.stream()
                    .filter(avp -> avp.startsWith(name + "="))
                    .map(avp -> avp.substring(name.length() + 1))
                    .toList();
        }

        String value(String name) {
            assertThat(values(name)).as("%s in %s", name, this).hasSize(1);
            return values(name).get(0);
        }
    }

    ErlangServer(Lab lab, String host) throws IOException {
        this(lab, host, "127.0.0.1", Lab.freePort());
    }

    ErlangServer(Lab lab, String host, String address, int port) throws IOException {
        this.host = host;
        this.port = port;
        compile(lab);
        // One scheduler that does not spin leaves the processors to the gateway.
        program = lab.start(
                ERL.path(),
                "+S",
                "1",
                "+sbwt",
                "none",
                "+sbwtdcpu",
                "none",
                "+sbwtdio",
                "none",
                "-noshell",
                "-pa",
                BUILT.toString(),
                "-run",
                "strict_server",
                "main",
                host,
                REALM,
                address,
                String.valueOf(port));
        program.waitForLog("listening");
    }

    static String passwordOf(String user) {
        return "password-of-" + user;
    }

    /** This server as an entry of {@code diameter.peers}. */
    String asPeer() {
        return R2d.peer(host, port);
    }

    Program program() {
        return program;
    }

    /** OTP discards a request that arrives between its CEA and this moment. */
    void waitForPeer(String peer) {
        program.waitForLog("up " + Pattern.quote(peer) + " nasreq");
    }

    /** Answers the users whose names begin with "held", now and from now on. */
    void release() throws IOException {
        program.type("release\n");
    }

    List<Request> requests() {
        String out = program.out();
        return out.substring(0, out.lastIndexOf('\n') + 1)
                .lines()
                .filter(line -> line.startsWith("request\t"))
                .map(line -> List.of(line.split("\t")))
                .map(f -> new Request(
                        f.get(1), Long.parseLong(f.get(2)), f.get(3).equals("true"), f.get(4), f.subList(5, f.size())))
                .toList();
    }

    /** Waits for {@code count} requests of a command that hold an AVP, and checks that there are no more. */
    List<Request> received(int count, String command, String avp) {
        Supplier<List<Request>> matching = () -> requests().stream()
                .filter(request ->
                        request.command().equals(command) && request.avps().contains(avp))
                .toList();
        program.waitFor(
                count + " " + command + " with " + avp, () -> matching.get().size() >= count);
        List<Request> requests = matching.get();
        assertThat(requests).hasSize(count);
        return requests;
    }

    Request received(String command, String avp) {
        return received(1, command, avp).get(0);
    }

    private static synchronized void compile(Lab lab) throws IOException {
        if (compiled) {
            return;
        }
        String diameterc = DIAMETERC.path();
        String library = lab.start(ERL.path(), "-noshell", "-eval", "io:put_chars(code:lib_dir(diameter)), halt().")
                .succeed()
                .out();
        HEADERS.file(library + "/include/diameter.hrl");
        String built = Files.createDirectories(BUILT).toString();
        for (String dictionary : List.of("nas_avps", "nasreq", "eap", "accounting")) {
            lab.start(diameterc, "-i", built, "-o", built, SOURCE + "/" + dictionary + ".dia")
                    .succeed();
            lab.start(ERLC.path(), "-o", built, built + "/" + dictionary + ".erl")
                    .succeed();
        }
        lab.start(ERLC.path(), "-Werror", "-o", built, SOURCE + "/strict_server.erl", SOURCE + "/subscribers.erl")
                .succeed();
        compiled = true;
    }
}
