package io.r2d.diameter.internal.peer;

import static io.r2d.diameter.internal.peer.Messages.dpr;
import static io.r2d.diameter.internal.peer.Messages.result;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReconnectionTest {
    private final FakeNode node = new FakeNode();
    private final FakeLink link = node.open();

    @ParameterizedTest
    @CsvSource({"0, 250, true", "1, 30000, false", "2, 30000, false", "-1, 250, true"})
    void aDprIsAnsweredAndItsCauseSetsThePause(int cause, long pause, boolean expected) {
        List<Outcome> outcomes = node.ask("s");
        link.receive(dpr(cause));

        assertThat(link.names()).containsExactly("AAR", "DPA");
        assertThat(result(link.last())).isEqualTo(2001);
        assertThat(link.closed).isTrue();
        assertThat(outcomes).containsExactly(new Outcome.Returned(true));
        assertThat(node.peer().isExpected()).isEqualTo(expected);
        assertThat(node.passUntilDial()).isEqualTo(pause);
    }

    @Test
    void afterAResetInMidWatchdogPausesGrowUpToTheLongest() {
        node.passUntil(() -> !link.sent.isEmpty());
        List<Long> pauses = new ArrayList<>();
        for (int i = 0; i < 40; i++) {
            node.lastDial().drop();
            pauses.add(node.passUntilDial());
        }

        assertThat(pauses).isSorted().startsWith(250L).endsWith(30_000L, 30_000L);
    }

    @Test
    void aLostPeerIsWorthWaitingForTwoSeconds() {
        node.pass(5000);
        link.drop();

        assertThat(node.passUntil(() -> !node.peer().isExpected())).isEqualTo(2000);
    }

    @Test
    void aSocketThatCannotBeMadeIsOneFailedAttempt() {
        node.outOfSockets = true;
        link.drop();
        node.pass(250);
        assertThat(node.problem()).contains("Too many open files");

        node.outOfSockets = false;
        assertThat(node.passUntilDial()).isEqualTo(250);
    }
}
