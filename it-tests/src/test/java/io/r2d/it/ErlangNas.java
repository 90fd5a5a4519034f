package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** A Diameter NAS on Erlang/OTP, with one session for each user. It agrees to ASR and RAR unless the user is "stubborn". */
final class ErlangNas extends ErlangPeer {
    static final String HOST = "bng.example.org";

    ErlangNas(Lab lab, int port) throws IOException {
        super(lab, "connect", HOST, "example.org", "127.0.0.1", port);
        for (String dictionary : List.of("nasreq", "eap", "accounting")) {
            program().waitForLog("up \\S+ " + dictionary);
        }
    }

    static String sessionOf(String user) {
        return HOST + ";1;" + user;
    }

    /** A PAP login with the password that {@link FreeRadius} expects. */
    Decoded login(String user, String... more) throws IOException {
        return authenticate(user, join(more, "User-Password=" + ErlangServer.passwordOf(user)));
    }

    Decoded authenticate(String user, String... more) throws IOException {
        return send("nasreq", "AAR", user, join(more, "Auth-Application-Id=1", "Auth-Request-Type=3"));
    }

    Decoded authorize(String user) throws IOException {
        return send("nasreq", "AAR", user, "Auth-Application-Id=1", "Auth-Request-Type=2");
    }

    Decoded eap(String user, String payload, String... more) throws IOException {
        return send(
                "eap",
                "DER",
                user,
                join(more, "Auth-Application-Id=5", "Auth-Request-Type=3", "EAP-Payload=" + payload));
    }

    /** An ACR under application 3 or 1. */
    Decoded account(int application, String user, String... more) throws IOException {
        return send(
                application == 1 ? "nasreq" : "accounting",
                "ACR",
                user,
                join(more, "Acct-Application-Id=" + application));
    }

    Decoded terminate(String user) throws IOException {
        return send("nasreq", "STR", user, "Auth-Application-Id=1", "Termination-Cause=1");
    }

    private Decoded send(String dictionary, String command, String user, String... more) throws IOException {
        String session = "Session-Id=" + sessionOf(user);
        Decoded answer = ask(
                dictionary,
                command,
                List.of(join(more, session, "User-Name=" + user, "Destination-Realm=example.net")));
        assertThat(answer.avps()).startsWith(session);
        return answer;
    }

    private static String[] join(String[] more, String... usual) {
        return Stream.concat(Stream.of(usual), Stream.of(more)).toArray(String[]::new);
    }
}
