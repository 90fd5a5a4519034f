package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.DatagramSocket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What an operator sees of a gateway that serves Diameter equipment. Another gateway plays that equipment. */
class ServerStatusIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    @Test
    void showsServersPeersThatAskAndTheirSessions() throws Exception {
        ErlangServer home = new ErlangServer(LAB, "aaa.example.net");
        R2d radiusServer = R2d.before(LAB, home.asPeer());
        home.waitForPeer(R2d.HOST);
        DatagramSocket silent = LAB.own(new DatagramSocket(0, Lab.LOOPBACK));
        int port = Lab.freePort();
        R2d gateway = new R2d(LAB);
        gateway.start("""
                identity: {host: front.example.net, realm: example.net}
                admin: {listen: "127.0.0.1:%d"}
                radius:
                  servers:
                    - {name: mute, auth: "127.0.0.1:%d", secret: unheard-by-anyone, priority: 1}
                    - {name: home, auth: "127.0.0.1:%d", secret: %s, priority: 2}
                diameter:
                  listen: "127.0.0.1:%d"
                  timeout: 8s
                  peers: [{host: %s}, %s]
                """.formatted(
                                gateway.adminPort,
                                silent.getLocalPort(),
                                radiusServer.authPort,
                                R2d.SECRET,
                                port,
                                R2d.HOST,
                                R2d.peer("absent.example.net", Lab.freePort())))
                .waitUntilReady();
        R2d equipment = new R2d(LAB);
        equipment
                .start(equipment.configuration(R2d.peer("front.example.net", port)) + "  timeout: 14s\n")
                .waitUntilReady();

        assertThat(equipment.radclient().login("alice").code()).isEqualTo("Access-Accept");

        AdminPort admin = new AdminPort(gateway.adminPort);
        admin.waitForMetrics(
                "r2d_server_alive{server=\"mute\"} 0.0",
                "r2d_server_alive{server=\"home\"} 1.0",
                "r2d_diameter_sessions 1.0",
                "r2d_drops_total{reason=\"forged_reply\"} 0.0",
                "r2d_requests_total{client=\"gw.example.org\",kind=\"auth\",outcome=\"accept\"} 1.0");
        assertThat(R2d.launch(LAB, "status", "--admin", admin.address())
                        .succeed()
                        .out())
                .contains("of Diameter equipment: 1")
                .containsPattern("mute +dead")
                .containsPattern("home +alive +127.0.0.1:" + radiusServer.authPort)
                .containsPattern("gw.example.org +1 +0")
                .containsPattern("absent.example.net .*Connection refused")
                .doesNotContain("(..)");

        Browser browser = LAB.own(new Browser(LAB));
        browser.open("http://" + admin.address() + "/");
        browser.waitForText("#servers", "dead");
        browser.waitForText("#clients", R2d.HOST);
        browser.waitForText("#summary", "1 of Diameter equipment");
    }
}
