package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.it.ErlangPeer.Decoded;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** One of two Erlang servers fails while logins are in flight. */
class FailoverIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private ErlangServer first;
    private ErlangServer second;
    private R2d gateway;
    private BusyNas nas;

    @Test
    void whenAServerIsKilledTheOtherAnswersAndItsSuccessorIsTakenBack() throws IOException {
        loadBothServers("timeout: 4s");

        first.program().close();
        nas.waitForAccepts(second, 500);

        ErlangServer successor = new ErlangServer(LAB, first.host, "127.0.0.1", first.port);
        nas.waitForAccepts(successor, 200);

        assertThat(nas.finish()).isEmpty();
    }

    @Test
    void whenAServerFreezesTheOtherAnswersAndItsLateAnswersHarmNobody() throws IOException {
        loadBothServers("watchdog: 6s");

        first.program().signal("STOP");
        nas.waitForAccepts(second, 500);

        first.program().signal("CONT");
        nas.waitForAccepts(first, 200);

        assertThat(nas.finish()).isEmpty();
    }

    @Test
    void aRequestInFlightOnAKilledServerGoesToTheOtherWithTheTFlag() throws IOException {
        loadBothServers("timeout: 30s");
        String user = "User-Name=held@example.net";
        Program login = gateway.radclient().begin("held@example.net");
        Program.waitUntil("a server holds the login", () -> has(first, user) || has(second, user));
        ErlangServer holder = has(first, user) ? first : second;
        ErlangServer other = holder == first ? second : first;

        other.release();
        holder.program().close();

        assertThat(Radclient.Reply.printedBy(login.finish()).attributes())
                .contains("Filter-Id = \"held@example.net\"", "Reply-Message = \"" + other.host + "\"");
        Decoded original = holder.received("AAR", user);
        Decoded again = other.received("AAR", user);
        assertThat(original.retransmitted()).isFalse();
        assertThat(again.retransmitted()).isTrue();
        assertThat(again.value("Session-Id")).isEqualTo(original.value("Session-Id"));
        assertThat(nas.finish()).isEmpty();
    }

    private void loadBothServers(String setting) throws IOException {
        first = new ErlangServer(LAB, "aaa1.example.net");
        second = new ErlangServer(LAB, "aaa2.example.net");
        gateway = new R2d(LAB);
        gateway.start(gateway.configuration(first.asPeer(), second.asPeer()) + "  " + setting + "\n")
                .waitUntilReady();
        nas = LAB.own(new BusyNas(gateway, Duration.ofSeconds(2)));
        nas.waitForAccepts(first, 200);
        nas.waitForAccepts(second, 200);
    }

    private static boolean has(ErlangServer server, String avp) {
        return server.program().out().contains(avp);
    }
}
