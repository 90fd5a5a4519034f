package io.r2d.diameter.internal.peer;

import static io.r2d.diameter.internal.peer.Messages.answer;
import static io.r2d.diameter.internal.peer.Messages.dwr;
import static io.r2d.diameter.internal.peer.Messages.inSession;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.peer.PeerStatus.Phase;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** RFC 3539 appendix A. Tw is 30 seconds, with 2 of jitter either way. */
class WatchdogTest {
    private final FakeNode node = new FakeNode();
    private final FakeLink link = node.open();

    @Test
    void anIdleConnectionIsProbedEveryTwWithJitter() {
        Set<Long> waits = new HashSet<>();
        for (int i = 0; i < 20; i++) {
            waits.add(node.passUntil(() -> !link.sent.isEmpty()));
            assertThat(link.names()).containsExactly("DWR");
            link.receive(answer(link.sent.remove(0), 2001));
        }

        assertThat(waits)
                .hasSizeGreaterThan(1)
                .allSatisfy(wait -> assertThat(wait).isBetween(28_000L, 32_000L));
        assertThat(node.handler.events).containsExactly("up");
    }

    @Test
    void anyTrafficPutsTheProbeOff() {
        for (int i = 0; i < 5; i++) {
            node.pass(27_000);
            link.receive(inSession(274, "s"));
        }

        assertThat(link.names()).containsOnly("ASA");
    }

    @Test
    void anUnansweredProbeMakesThePeerSuspectAndReturnsItsRequests() {
        List<Outcome> outcomes = new ArrayList<>();
        link.allow(1);
        node.ask("written", 600_000, outcomes::add);
        node.ask("held", 600_000, outcomes::add);

        assertThat(node.passUntil(() -> node.phase() == Phase.SUSPECT)).isBetween(56_000L, 64_000L);
        assertThat(outcomes).containsExactly(new Outcome.Returned(true), new Outcome.Returned(false));
        assertThat(node.ask("later")).containsExactly(new Outcome.Returned(false));
        assertThat(link.names()).containsExactly("AAR", "DWR");
        assertThat(link.closed).isFalse();
    }

    @Test
    void aSuspectPeerThatSpeaksIsBackAndItsOldAnswersAreIgnored() {
        List<Outcome> outcomes = new ArrayList<>();
        node.ask("s", 600_000, outcomes::add);
        node.passUntil(() -> node.phase() == Phase.SUSPECT);
        link.receive(answer(link.sent.get(0), 2001));

        assertThat(node.phase()).isEqualTo(Phase.OPEN);
        assertThat(node.handler.events).containsExactly("up", "down", "up");
        assertThat(outcomes).containsExactly(new Outcome.Returned(true));
    }

    @Test
    void aSuspectPeerIsClosedAfterAnotherTwAndTriedAgainSoon() {
        node.passUntil(() -> node.phase() == Phase.SUSPECT);

        assertThat(node.passUntil(() -> link.closed)).isBetween(28_000L, 32_000L);
        assertThat(node.peer().isExpected()).isFalse();
        assertThat(node.passUntilDial()).isLessThanOrEqualTo(1000);
    }

    @Test
    void aReopenedConnectionCarriesRequestsAfterThreeExchangesBackToBack() {
        FakeLink again = reopen();
        for (int i = 0; i < 3; i++) {
            assertThat(node.phase()).isEqualTo(Phase.REOPENING);
            assertThat(node.ask("early")).containsExactly(new Outcome.Returned(false));
            again.receive(answer(again.sent.get(i), 2001));
        }
        node.ask("s");

        assertThat(again.names()).containsExactly("DWR", "DWR", "DWR", "AAR");
        assertThat(node.handler.events).containsExactly("up", "down", "up");
    }

    @Test
    void thePeersOwnProbesAreAnsweredButDoNotReopen() {
        FakeLink again = reopen().receive(dwr()).receive(dwr()).receive(dwr());

        assertThat(again.names()).containsExactly("DWR", "DWA", "DWA", "DWA");
        assertThat(node.phase()).isEqualTo(Phase.REOPENING);
    }

    @Test
    void aLateAnswerWhileReopeningStartsTheCountAgain() {
        FakeLink again = reopen();
        again.receive(answer(again.last(), 2001));
        node.pass(33_000);
        for (int i = 0; i < 4; i++) {
            assertThat(node.phase()).isEqualTo(Phase.REOPENING);
            again.receive(answer(again.last(), 2001));
        }

        assertThat(node.phase()).isEqualTo(Phase.OPEN);
    }

    @Test
    void aSilentReopenedConnectionIsClosedAfterTwoTw() {
        FakeLink again = reopen();

        assertThat(node.passUntil(() -> again.closed)).isBetween(56_000L, 64_000L);
    }

    private FakeLink reopen() {
        link.drop();
        node.passUntilDial();
        return node.greet(node.lastDial());
    }
}
