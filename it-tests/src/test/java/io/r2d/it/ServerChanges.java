package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.it.ErlangPeer.Decoded;
import io.r2d.it.Radclient.Reply;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.RegisterExtension;

/** ASR and RAR from the Erlang server through r2d to FreeRADIUS, which listens for the NAS. A subclass lays the path. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class ServerChanges {
    @RegisterExtension
    static final Lab LAB = new Lab();

    static final String AUTHORIZE_ONLY = "Re-Auth-Request-Type=0";
    static final String FROM_PUSHED = "Packet-Src-IP-Address = 127.0.0.2";

    private static final String NAS = "NAS-Identifier = \"switch-1\", NAS-IP-Address = 192.0.2.10";

    final Capture capture = new Capture();
    ErlangServer server;
    FreeRadius listener;
    R2d gateway;
    Radclient nas;
    private int coaPort;

    /** Starts the gateway so that it and {@link #server} reach each other. */
    abstract void connect() throws IOException;

    /** 127.0.0.1 knows Authorize-Only, 127.0.0.2 does not, and 127.0.0.3 takes no changes. */
    String configuration(String host, int port) throws IOException {
        String coa = "port: %d, secret: %s".formatted(coaPort, FreeRadius.SECRET);
        return """
                identity: {host: %1$s, realm: example.org}
                admin: {listen: "127.0.0.1:%2$d"}
                radius:
                  auth: "127.0.0.1:%3$d"
                  acct: "127.0.0.1:%4$d"
                  clients:
                    - {name: asks, address: 127.0.0.1, secret: %5$s, coa: {%6$s}}
                    - name: pushed
                      address: 127.0.0.2
                      secret: %5$s
                      coa: {%6$s, mode: push, address: 127.0.0.1, attributes: [User-Name, Acct-Session-Id]}
                    - {name: deaf, address: 127.0.0.3, secret: %5$s}
                diameter:
                  peers: [%7$s]
                routes:
                  - {match: {attribute: {User-Name: "nasreq-*"}}, to: [%8$s], destination-realm: example.net, accounting-application: 1}
                  - {to: [%8$s], destination-realm: example.net}
                """.formatted(
                        R2d.HOST,
                        gateway.adminPort,
                        gateway.authPort,
                        gateway.acctPort,
                        R2d.SECRET,
                        coa,
                        R2d.peer(host, LAB.own(new DiameterTap(capture, port)).port()),
                        host);
    }

    @BeforeAll
    void start() throws IOException {
        Radclient.RADCLIENT.path();
        listener = new FreeRadius(LAB);
        coaPort = LAB.own(new UdpTap(capture, listener.coaPort, 3799)).port();
        server = new ErlangServer(LAB, "aaa.example.net");
        gateway = new R2d(LAB);
        connect();
        nas = gateway.radclient();
    }

    @AfterEach
    void everyRequestKeptToItsGrammar() {
        assertThat(server.requests())
                .filteredOn(request -> !request.faults().isEmpty())
                .isEmpty();
    }

    @Test
    void anAsrDisconnectsTheUserAndTheSessionEndsInOneStr() throws IOException {
        Online online = online("debtor");
        Online later = online("later");

        assertThat(server.change("ASR", online.login()).value("Result-Code")).isEqualTo("2001");

        Reply order = listener.received("Disconnect-Request", "debtor");
        assertThat(order.attributes())
                .contains(
                        "Acct-Session-Id = \"of-debtor\"",
                        "NAS-Identifier = \"switch-1\"",
                        "NAS-IP-Address = 192.0.2.10");
        assertThat(order.all("Service-Type")).isEmpty();
        nas.acct(online.record(), "Acct-Status-Type = Stop, Acct-Terminate-Cause = Admin-Reset");
        nas.acct(online.record(), "Acct-Status-Type = Stop, Acct-Terminate-Cause = Admin-Reset, Acct-Delay-Time = 5");
        assertThat(server.change("ASR", online.login()).value("Result-Code")).isEqualTo("5002");
        // A second STR would have left before this one.
        nas.acct(later.record(), "Acct-Status-Type = Stop");
        server.received("STR", later.session());
        assertThat(server.received(1, "STR", online.session())).hasSize(1);
    }

    @Test
    void anRarInvitesTheNasToAskAgainInTheSameSession() throws IOException {
        Online online = online("renewer");

        assertThat(server.change("RAR", online.login(), AUTHORIZE_ONLY).value("Result-Code"))
                .isEqualTo("2002");

        Reply order = listener.received("CoA-Request", "renewer");
        assertThat(order.attributes()).contains("Service-Type = Authorize-Only", "Acct-Session-Id = \"of-renewer\"");
        Reply reply = nas.auth(
                "User-Name = renewer, Service-Type = Authorize-Only", NAS, order.echo("State"), Radclient.SIGNED);
        assertThat(reply.code()).isEqualTo("Access-Accept");
        assertThat(reply.all("Filter-Id")).containsExactly("Filter-Id = \"renewed\"");
        assertThat(server.received(2, "AAR", online.session()).get(1).avps()).contains("Auth-Request-Type=2");
    }

    @Test
    void inPushModeTheGatewayAsksAndDeliversTheNewAttributes() throws IOException {
        Online online = online("upgrader", FROM_PUSHED);

        assertThat(server.change("RAR", online.login(), AUTHORIZE_ONLY).value("Result-Code"))
                .isEqualTo("2001");

        Reply order = listener.received("CoA-Request", "upgrader");
        assertThat(order.attributes())
                .contains("Acct-Session-Id = \"of-upgrader\"", "Filter-Id = \"renewed\"")
                .noneMatch(attribute -> attribute.matches("(Service-Type|State|NAS-).*"));
        assertThat(server.received(2, "AAR", online.session()).get(1).avps()).contains("Auth-Request-Type=2");
    }

    /** A user who has logged in and started accounting. */
    Online online(String user, String... more) throws IOException {
        String common = String.join("\n", NAS, "Acct-Session-Id = \"of-%s\"".formatted(user), String.join("\n", more));
        Reply accept = nas.login(user, common, Radclient.SIGNED);
        String record = String.join("\n", "User-Name = \"%s\"".formatted(user), common, accept.echo("Class"));
        nas.acct(record, "Acct-Status-Type = Start");
        return new Online(server.received("AAR", "User-Name=" + user), record);
    }

    /** The login as the server got it, and what the NAS puts in each accounting record. */
    record Online(Decoded login, String record) {
        String session() {
            return "Session-Id=" + login.value("Session-Id");
        }
    }
}
