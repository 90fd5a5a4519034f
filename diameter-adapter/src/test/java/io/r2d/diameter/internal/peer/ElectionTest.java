package io.r2d.diameter.internal.peer;

import static io.r2d.diameter.internal.peer.Messages.NASREQ;
import static io.r2d.diameter.internal.peer.Messages.PEER;
import static io.r2d.diameter.internal.peer.Messages.answer;
import static io.r2d.diameter.internal.peer.Messages.cer;
import static io.r2d.diameter.internal.peer.Messages.dwr;
import static io.r2d.diameter.internal.peer.Messages.result;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.peer.PeerStatus.Phase;
import java.util.List;
import org.junit.jupiter.api.Test;

/** RFC 6733 section 5.6.4. */
class ElectionTest {
    /** Sorts after our name only if case is ignored. */
    private static final String WINNER = "ZZZ.example.net";

    private final FakeNode node = new FakeNode();

    @Test
    void theWinnerClosesTheConnectionThatItMade() {
        FakeLink ours = node.awaitingCea(PEER);
        FakeLink theirs = node.accept().receive(cer(PEER, NASREQ));

        assertThat(ours.closed).isTrue();
        ours.drop();
        assertOpenOn(theirs);
    }

    @Test
    void theLoserWaitsForItsOwnCea() {
        FakeLink ours = node.awaitingCea(WINNER);
        FakeLink theirs = node.accept().receive(cer(WINNER, NASREQ));
        assertThat(theirs.closed).isFalse();

        ours.receive(answer(WINNER, ours.last(), 2001, NASREQ));

        assertThat(theirs.sent).isEmpty();
        assertThat(theirs.closed).isTrue();
        theirs.drop();
        assertOpenOn(ours);
    }

    @Test
    void theLoserGoesOnWaitingWhenTheWinnerClosesFirst() {
        FakeLink ours = node.awaitingCea(WINNER);
        node.accept().receive(cer(WINNER, NASREQ)).drop();
        ours.receive(answer(WINNER, ours.last(), 2001, NASREQ));

        assertOpenOn(ours);
    }

    @Test
    void theLoserTakesTheOtherConnectionIfItsOwnFails() {
        FakeLink ours = node.awaitingCea(WINNER);
        FakeLink theirs = node.accept().receive(cer(WINNER, NASREQ));
        ours.drop();

        assertThat(theirs.names()).containsExactly("CEA");
        assertOpenOn(theirs);
    }

    @Test
    void anUndecidedElectionEndsBothConnections() {
        FakeLink ours = node.awaitingCea(WINNER);
        FakeLink theirs = node.accept().receive(cer(WINNER, NASREQ));
        node.pass(10_000);

        assertThat(List.of(ours.closed, theirs.closed)).containsOnly(true);
    }

    @Test
    void thereIsNoElectionBeforeOurCerIsSent() {
        node.list(FakeNode.at(WINNER, 3868));
        FakeLink theirs = node.accept().receive(cer(WINNER, NASREQ));

        assertThat(node.lastDial().closed).isTrue();
        assertOpenOn(theirs);
    }

    @Test
    void aSecondConnectionIsRefusedAndTheFirstIsProbed() {
        FakeLink first = node.open();
        FakeLink second = node.accept().receive(cer(PEER, NASREQ));

        assertThat(result(second.last())).isEqualTo(5012);
        assertThat(second.closed).isTrue();
        assertThat(first.names()).containsExactly("DWR");
        assertOpenOn(first);
    }

    private void assertOpenOn(FakeLink link) {
        assertThat(link.receive(dwr()).last().name()).isEqualTo("DWA");
        assertThat(node.phase()).isEqualTo(Phase.OPEN);
        assertThat(node.handler.events).containsExactly("up");
    }
}
