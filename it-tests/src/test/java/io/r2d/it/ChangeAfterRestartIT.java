package io.r2d.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.it.ErlangPeer.Decoded;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** An ASR for a session that began before the gateway was killed. */
class ChangeAfterRestartIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    @Test
    void theNextRecordMakesTheSessionReachableAgain() throws IOException {
        FreeRadius listener = new FreeRadius(LAB);
        ErlangServer server = new ErlangServer(LAB, "aaa.example.net");
        R2d gateway = new R2d(LAB);
        String configuration = listener.listenFor(gateway.configuration(server.asPeer()));
        gateway.start(configuration).waitUntilReady();
        server.waitForPeer(R2d.HOST);
        Radclient nas = gateway.radclient();
        String classes = nas.login("alice").echo("Class");
        Decoded login = server.received("AAR", "User-Name=alice");

        gateway.program().close();
        gateway.start(configuration).waitUntilReady();
        server.program().waitForLog("(?s)(up \\S+ nasreq.*){2}");

        assertThat(server.change("ASR", login).value("Result-Code")).isEqualTo("5002");
        nas.acct("User-Name = alice, Acct-Session-Id = \"a-1\", Acct-Status-Type = Interim-Update", classes);
        assertThat(server.change("ASR", login).value("Result-Code")).isEqualTo("2001");
        assertThat(listener.received("Disconnect-Request", "alice").attributes())
                .contains("Acct-Session-Id = \"a-1\"");
    }
}
