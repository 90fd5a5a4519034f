package io.r2d.it;

import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** freeDiameterd as a relay agent in front of one server. It parses what it relays with its own dictionaries. */
final class FreeDiameter {
    static final String HOST = "relay.example.com";

    private static final Tool DAEMON = new Tool("freeDiameterd", "freediameterd");
    private static final Tool EXTENSIONS = new Tool("acl_wl.fdx", "freediameter-extensions");

    final int port = Lab.freePort();
    private final Program program;

    /** Returns once the connection to the server is open. Peers under example.org may connect without TLS. */
    FreeDiameter(Lab lab, String serverHost, int serverPort) throws IOException {
        String daemon = DAEMON.path();
        String whitelist = EXTENSIONS.file("/usr/lib/freeDiameter/acl_wl.fdx");
        // It wants a certificate in its own name even if no peer uses TLS.
        Certificates certificates = new Certificates(lab);
        Certificates.Identity identity = certificates.issue(HOST);
        Path allowed = lab.write("allowed-" + port + ".conf", "ALLOW_IPSEC *.example.org\n");
        Path file = lab.write("freediameter-" + port + ".conf", """
                Identity = "%s";
                Realm = "example.com";
                Port = %d;
                SecPort = 0;
                ListenOn = "127.0.0.1";
                No_SCTP;
                No_IPv6;
                TLS_Cred = "%s", "%s";
                TLS_CA = "%s";
                LoadExtension = "dict_nasreq.fdx";
                LoadExtension = "dict_eap.fdx";
                LoadExtension = "%s" : "%s";
                ConnectPeer = "%s" { ConnectTo = "127.0.0.1"; Port = %d; No_TLS; };
                """.formatted(
                        HOST,
                        port,
                        identity.certificate(),
                        identity.key(),
                        certificates.authority(),
                        whitelist,
                        allowed,
                        serverHost,
                        serverPort));
        program = lab.start(daemon, "-c", file.toString());
        waitForPeer(serverHost);
    }

    FreeDiameter(Lab lab, ErlangServer server) throws IOException {
        this(lab, server.host, server.port);
        server.waitForPeer(HOST);
    }

    void waitForPeer(String host) {
        program.waitForLog("-> 'STATE_OPEN'\\s+'" + Pattern.quote(host));
    }

    /** This agent as an entry of {@code diameter.peers}. */
    String asPeer() {
        return R2d.peer(HOST, port);
    }
}
