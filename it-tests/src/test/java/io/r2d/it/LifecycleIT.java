package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** SIGHUP and SIGTERM while the gateway is at work. */
class LifecycleIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    /** So long that a retransmission means a lost request and not a slow machine. */
    private static final Duration LOST_AFTER = Duration.ofSeconds(10);

    private static final String PATIENT = "  timeout: 30s\n";

    private ErlangServer server;
    private R2d gateway;

    @BeforeEach
    void start() throws IOException {
        server = new ErlangServer(LAB, "aaa1.example.net");
        gateway = new R2d(LAB);
        gateway.start(gateway.configuration(server.asPeer()) + PATIENT).waitUntilReady();
        server.waitForPeer(R2d.HOST);
    }

    @Test
    void reloadsThatAddAClientAddAPeerAndRemoveAPeerLoseNoRequest() throws IOException {
        ErlangServer added = new ErlangServer(LAB, "aaa2.example.net");
        BusyNas nas = LAB.own(new BusyNas(gateway, LOST_AFTER));
        nas.waitForAccepts(server, 200);

        gateway.reload(
                R2d.withClient(gateway.configuration(server.asPeer(), added.asPeer()), "new", "127.0.0.2") + PATIENT);
        nas.waitForAccepts(added, 200);
        assertThat(gateway.radclient()
                        .login("alice", "Packet-Src-IP-Address = 127.0.0.2")
                        .code())
                .isEqualTo("Access-Accept");

        gateway.reload(gateway.configuration(added.asPeer()) + PATIENT);
        server.received("DPR", "Origin-Host=" + R2d.HOST);
        nas.waitForAccepts(added, 200);

        assertThat(nas.finish()).isEmpty();
        assertThat(nas.retransmissions()).isZero();
        assertThat(added.requests())
                .filteredOn(request -> request.command().equals("CER"))
                .hasSize(1);
    }

    @Test
    void aBadFileLeavesTheOldConfigurationRunningAndSaysWhy() throws IOException {
        BusyNas nas = LAB.own(new BusyNas(gateway, LOST_AFTER));
        nas.waitForAccepts(server, 200);

        gateway.reload(gateway.configuration(server.asPeer()).replace(R2d.SECRET, "another") + "  timeuot: 1s\n");
        gateway.program().waitForLog("\\.yaml:10.*timeuot");
        nas.waitForAccepts(server, 200);

        assertThat(nas.finish()).isEmpty();
        assertThat(nas.retransmissions()).isZero();
        assertThat(gateway.get("/readyz")).isEqualTo(200);
    }

    @Test
    void sigtermFinishesWhatIsInFlightAndThenSendsDpr() throws IOException {
        Program login = gateway.radclient().begin("held@example.net");
        server.received("AAR", "User-Name=held@example.net");

        gateway.program().signal("TERM");
        Program.waitUntil("the gateway stops being ready", () -> gateway.get("/readyz") != 200);
        assertThat(server.requests()).noneMatch(request -> request.command().equals("DPR"));
        server.release();

        assertThat(Radclient.Reply.printedBy(login.finish()).code()).isEqualTo("Access-Accept");
        ErlangPeer.Decoded dpr = server.received("DPR", "Origin-Host=" + R2d.HOST);
        assertThat(dpr.faults()).isEmpty();
        assertThat(dpr.avps()).as("REBOOTING").contains("Disconnect-Cause=0");
        gateway.program().succeed();
    }
}
