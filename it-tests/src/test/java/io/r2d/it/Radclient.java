package io.r2d.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** FreeRADIUS's radclient as the NAS. It checks each reply's signatures and reveals its hidden attributes. */
record Radclient(Lab lab, String address, int authPort, int acctPort, String secret) {
    static final Tool RADCLIENT = new Tool("radclient", "freeradius-utils");

    /** Makes radclient fill in a Message-Authenticator. */
    static final String SIGNED = "Message-Authenticator = 0x00";

    private static final Pattern RECEIVED = Pattern.compile("(?m)^Received (\\S+) Id .*\\n((?:\\t.*\\n)*)");

    /** The reply's code and its attributes as radclient prints them: {@code Filter-Id = "staff"}. */
    record Reply(String code, List<String> attributes) {
        static Reply printedBy(Program radclient) {
            Matcher reply = RECEIVED.matcher(radclient.out());
            assertThat(reply.find()).as("a reply to %s", radclient).isTrue();
            return new Reply(
                    reply.group(1), reply.group(2).lines().map(String::strip).toList());
        }

        /** The attributes of one name, in a form that can be sent back. */
        List<String> all(String name) {
            return attributes.stream().filter(a -> a.startsWith(name + " = ")).toList();
        }

        String echo(String name) {
            return String.join("\n", all(name));
        }

        /** The values of a binary attribute, read as text. */
        List<String> texts(String name) {
            return all(name).stream()
                    .map(a -> new String(HexFormat.of().parseHex(a.substring(a.indexOf("0x") + 2)), UTF_8))
                    .toList();
        }
    }

    /** A PAP login with the password that {@link ErlangServer} expects. */
    Reply login(String user, String... more) throws IOException {
        return auth(credentials(user), String.join("\n", more));
    }

    /**
     * Starts such a login and leaves it running; {@link Reply#printedBy} reads the outcome. It is signed, because
     * {@link BusyNas} signs from the same address and the gateway then takes nothing less.
     */
    Program begin(String user) throws IOException {
        return send("auth", authPort, credentials(user), SIGNED);
    }

    static String credentials(String user) {
        return "User-Name = \"%s\", User-Password = \"%s\"".formatted(user, ErlangServer.passwordOf(user));
    }

    Reply auth(String... attributes) throws IOException {
        return Reply.printedBy(send("auth", authPort, attributes).finish());
    }

    Reply acct(String... attributes) throws IOException {
        return Reply.printedBy(send("acct", acctPort, attributes).finish());
    }

    Reply status(int port) throws IOException {
        return Reply.printedBy(send("status", port, SIGNED).finish());
    }

    /** Starts one of radclient's commands, such as {@code coa} or {@code disconnect}, and leaves it running. */
    Program send(String command, int port, String... attributes) throws IOException {
        // -d: the default folder is readable only by the FreeRADIUS server's account.
        return lab.start(
                        RADCLIENT.path(),
                        "-x",
                        "-d",
                        lab.folder().toString(),
                        "-r",
                        "3",
                        "-t",
                        "5",
                        address + ":" + port,
                        command,
                        secret)
                .type(String.join("\n", attributes).strip().replaceAll("\n+", "\n") + "\n")
                .endInput();
    }
}
