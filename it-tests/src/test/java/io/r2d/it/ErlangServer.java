package io.r2d.it;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A home server on Erlang/OTP. {@code erlang/subscribers.erl} says what it answers. */
final class ErlangServer extends ErlangPeer {
    static final String REALM = "example.net";

    final int port;

    ErlangServer(Lab lab, String host) throws IOException {
        this(lab, host, "127.0.0.1", Lab.freePort());
    }

    ErlangServer(Lab lab, String host, String address, int port) throws IOException {
        super(lab, "listen", host, REALM, address, port);
        this.port = port;
        program().waitForLog("listening");
    }

    static String passwordOf(String user) {
        return "password-of-" + user;
    }

    /** This server as an entry of {@code diameter.peers}. */
    String asPeer() {
        return R2d.peer(host, port);
    }

    /** Answers the users whose names begin with "held", now and from now on. */
    void release() throws IOException {
        program().type("release\n");
    }

    /** Sends an ASR or RAR to the sender of a request, about that request's session and under its application. */
    Decoded change(String command, Decoded login, String... more) throws IOException {
        List<String> avps = new ArrayList<>(List.of(more));
        avps.addAll(List.of(
                "Session-Id=" + login.value("Session-Id"),
                "Destination-Host=" + login.value("Origin-Host"),
                "Destination-Realm=" + login.value("Origin-Realm"),
                "Auth-Application-Id=" + login.application()));
        return ask(login.application() == 5 ? "eap" : "nasreq", command, avps);
    }
}
