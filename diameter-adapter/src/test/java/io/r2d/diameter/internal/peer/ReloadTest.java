package io.r2d.diameter.internal.peer;

import static io.r2d.diameter.internal.peer.Messages.PEER;
import static io.r2d.diameter.internal.peer.Messages.answer;
import static io.r2d.diameter.internal.peer.Messages.dpr;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.peer.PeerStatus.Phase;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReloadTest {
    private final FakeNode node = new FakeNode();
    private final FakeLink link = node.open();

    @Test
    void anAddedPeerIsDialledAndTheOthersAreLeftAlone() {
        node.list(FakeNode.at("AAA.example.net", 3868), FakeNode.at("b.example.net", 3869));

        assertThat(node.dials).extracting(dial -> dial.dialled.getPort()).containsExactly(3868, 3869);
        assertThat(link.sent).isEmpty();
        assertThat(node.peer().isOpen()).isTrue();
    }

    @Test
    void aPeerListedTwiceKeepsItsOneConnection() {
        node.list(FakeNode.at(PEER, 3868), FakeNode.at(PEER, 3868));

        assertThat(node.dials).containsExactly(link);
    }

    @Test
    void aNewWatchdogIntervalAppliesToTheOpenConnection() {
        node.list(new PeerSettings(PEER, link.dialled, null, Duration.ofSeconds(10), Duration.ofSeconds(30)));

        assertThat(node.passUntil(() -> link.names().contains("DWR"))).isBetween(8000L, 12_000L);
    }

    @Test
    void aRemovedPeerFinishesItsRequestsAndThenGetsADpr() {
        List<Outcome> outcomes = node.ask("s");
        node.list();
        assertThat(node.ask("late")).containsExactly(new Outcome.Returned(false));
        finishAndLeave(outcomes, 2);

        assertThat(node.table.statuses()).isEmpty();
        assertThat(node.dials).containsExactly(link);
    }

    @Test
    void aMovedPeerFinishesItsRequestsAndIsDialledAtItsNewAddress() {
        List<Outcome> outcomes = node.ask("s");
        node.list(FakeNode.at(PEER, 3869));
        assertThat(node.peer().isExpected()).isTrue();
        finishAndLeave(outcomes, 0);

        assertThat(node.greet(node.lastDial()).dialled.getPort()).isEqualTo(3869);
        assertThat(node.handler.events).containsExactly("up", "left", "up");
    }

    @Test
    void aPeerListedAgainWhileItLeavesComesBack() {
        node.list();
        node.list(FakeNode.at(PEER, 3868));
        link.receive(answer(link.last(), 2001));

        assertThat(node.passUntilDial()).isEqualTo(50);
        node.greet(node.lastDial());
        assertThat(node.phase()).isEqualTo(Phase.OPEN);
    }

    @Test
    void aReloadCutsAPauseShortAndCallsOffAnAttemptAtTheOldAddress() {
        link.receive(dpr(1));
        node.list(FakeNode.at(PEER, 3868));
        node.list(FakeNode.at(PEER, 3869));

        assertThat(node.dials)
                .extracting(dial -> dial.dialled.getPort() + (dial.closed ? " closed" : ""))
                .containsExactly("3868 closed", "3868 closed", "3869");
    }

    @Test
    void aShutdownFinishesRequestsAndThenSendsADpr() {
        List<Outcome> outcomes = node.ask("s");
        node.table.shutDown();
        finishAndLeave(outcomes, 0);

        assertThat(node.table.statuses()).isEmpty();
    }

    @Test
    void aDpaIsAwaitedForTwoSeconds() {
        node.table.shutDown();

        assertThat(node.passUntil(() -> node.table.statuses().isEmpty())).isEqualTo(2000);
        assertThat(link.closed).isTrue();
    }

    @Test
    void aDprThatCrossesOursIsAnswered() {
        node.table.shutDown();
        link.receive(dpr(0));

        assertThat(link.names()).containsExactly("DPR", "DPA");
        assertThat(link.closed).isTrue();
    }

    @Test
    void aShutdownLeavesNoConnectionAndAllowsNoNewOne() {
        node.list(FakeNode.at(PEER, 3868), FakeNode.at("b.example.net", 3868));
        FakeLink unidentified = node.accept();
        node.table.shutDown();
        node.list(FakeNode.at(PEER, 3868));
        node.pass(2000);

        assertThat(node.dials).hasSize(2).allMatch(dial -> dial.closed);
        assertThat(List.of(unidentified.closed, node.accept().closed)).containsOnly(true);
    }

    private void finishAndLeave(List<Outcome> outcomes, int cause) {
        node.pass(1000);
        assertThat(link.names()).containsExactly("AAR");
        Message answer = answer(link.last(), 2001);
        link.receive(answer);
        node.pass(50);
        assertThat(outcomes).containsExactly(new Outcome.Answered(answer));
        assertThat(link.last().number(KnownAvp.DISCONNECT_CAUSE)).isEqualTo(cause);
        assertThat(link.closed).isFalse();
        link.receive(answer(link.last(), 2001));
        node.pass(50);
        assertThat(link.closed).isTrue();
    }
}
