package io.r2d.diameter.internal.peer;

import static io.r2d.diameter.internal.peer.Messages.answer;
import static io.r2d.diameter.internal.peer.Messages.replacing;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.MessageCodec;
import io.r2d.diameter.internal.peer.NodeHandler.Refused;
import io.r2d.diameter.internal.peer.PeerStatus.Phase;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PendingRequestsTest {
    private final FakeNode node = new FakeNode();
    private final FakeLink link = node.open();

    @Test
    void answersFindTheirRequestsInAnyOrderAndOnlyOnce() {
        List<Outcome> first = node.ask("1");
        List<Outcome> second = node.ask("2");
        Message one = answer(link.sent.get(0), 2001);
        Message two = answer(link.sent.get(1), 4001);
        link.receive(two).receive(one).receive(one);
        node.pass(5000);
        link.drop();

        assertThat(link.sent).extracting(Message::endToEnd).containsExactly(88, 88);
        assertThat(first).containsExactly(new Outcome.Answered(one));
        assertThat(second).containsExactly(new Outcome.Answered(two));
        assertThat(node.handler.refusals).containsExactly(Refused.UNMATCHED_ANSWER);
    }

    @Test
    void anAnswerMustMatchInIdentifierCommandAndSession() {
        List<Outcome> outcomes = node.ask("s");
        Message right = answer(link.last(), 2001);
        link.receive(right.withIdentifiers(right.hopByHop() + 1, 88))
                .receive(new Message(0x40, 271, 1, right.hopByHop(), 88, right.avps()))
                .receive(replacing(right, KnownAvp.SESSION_ID, KnownAvp.SESSION_ID.of("other")))
                .receive(replacing(right, KnownAvp.SESSION_ID))
                .receive(right);

        assertThat(outcomes).containsExactly(new Outcome.Answered(right));
        assertThat(node.handler.refusals).hasSize(4).containsOnly(Refused.UNMATCHED_ANSWER);
    }

    @Test
    void anErrorAnswerNeedsNoSessionId() {
        List<Outcome> outcomes = node.ask("s");
        Message busy = replacing(answer(link.last(), 3004), KnownAvp.SESSION_ID);
        link.receive(busy);

        assertThat(outcomes).containsExactly(new Outcome.Answered(busy));
    }

    @ParameterizedTest
    @CsvSource({"27, Garbled, false", "0, Returned, true"})
    void aDamagedAnswerIsNeverAnswered(int at, String outcome, boolean closes) {
        List<Outcome> outcomes = node.ask("s");
        byte[] frame = MessageCodec.encode(answer(link.last(), 2001));
        frame[at] = 2;
        link.receive(frame);

        assertThat(outcomes).extracting(one -> one.getClass().getSimpleName()).containsExactly(outcome);
        assertThat(link.names()).containsExactly("AAR");
        assertThat(link.closed).isEqualTo(closes);
    }

    @Test
    void aRequestExpiresAtItsDeadlineAndASilentPeerIsStalledUntilItSpeaks() {
        List<Outcome> outcomes = node.ask("s");

        assertThat(node.passUntil(() -> !outcomes.isEmpty())).isEqualTo(4000);
        assertThat(node.peer().isStalled()).isTrue();
        assertThat(link.names()).containsExactly("AAR", "DWR");

        link.receive(answer(link.sent.get(0), 2001));
        assertThat(node.peer().isStalled()).isFalse();
        assertThat(outcomes).containsExactly(new Outcome.Expired());
    }

    @Test
    void aPeerThatAnswersOtherRequestsIsNotStalled() {
        List<Outcome> slow = node.ask("slow");
        node.ask("quick");
        node.pass(50);
        link.receive(answer(link.last(), 2001));
        node.pass(4000);

        assertThat(slow).containsExactly(new Outcome.Expired());
        assertThat(node.peer().isStalled()).isFalse();
    }

    @Test
    void whatExpiresBehindAnUnwritableLinkIsNeverSent() {
        link.allow(0);
        List<Outcome> seenByTheTimer = node.ask("1");
        node.pass(1000);
        List<Outcome> seenByTheWriter = node.ask("2");
        node.pass(3000);
        node.ask("3");
        node.ask("4");
        node.ask("5");
        assertThat(node.peer().isStalled()).isTrue();
        node.skip(1000);
        link.allow(2);

        assertThat(seenByTheTimer).containsExactly(new Outcome.Expired());
        assertThat(seenByTheWriter).containsExactly(new Outcome.Expired());
        assertThat(link.sent).extracting(sent -> sent.text(KnownAvp.SESSION_ID)).containsExactly("3", "4");
    }

    @Test
    void aLostConnectionReturnsItsRequestsOldestFirst() {
        List<Integer> order = new ArrayList<>();
        IntStream.range(0, 100).forEach(i -> node.ask("s", 4000, outcome -> order.add(i)));
        link.drop();

        assertThat(order).hasSize(100).isSorted();
    }

    /** The ways in which requests end. */
    enum Fate {
        ANSWERED,
        EXPIRED,
        EXPIRED_UNSENT,
        RESET,
        SUSPECT,
        ABANDONED
    }

    @ParameterizedTest
    @EnumSource
    void eachRequestGetsOneOutcomeWhenOutcomesSubmitMore(Fate fate) {
        int[] outcomes = new int[40_000];
        meet(fate, 20_000, i -> outcome -> {
            outcomes[i]++;
            node.ask("again", 4000, second -> outcomes[20_000 + i]++);
        });
        node.pass(4000);

        assertThat(IntStream.of(outcomes).distinct()).containsExactly(1);
    }

    @ParameterizedTest
    @EnumSource
    void aCallbackThatFailsCostsNoOtherRequestItsOutcome(Fate fate) {
        int[] outcomes = new int[3];
        meet(fate, 3, i -> outcome -> {
            outcomes[i]++;
            throw new IllegalStateException("a fault in the caller");
        });

        assertThat(outcomes).containsOnly(1);
    }

    private void meet(Fate fate, int count, IntFunction<Consumer<Outcome>> callbacks) {
        if (fate == Fate.SUSPECT) {
            node.pass(55_000);
        }
        link.allow(fate == Fate.EXPIRED_UNSENT ? 0 : Integer.MAX_VALUE);
        for (int i = 0; i < count; i++) {
            node.ask("s", fate == Fate.SUSPECT ? 600_000 : 4000, callbacks.apply(i));
        }
        switch (fate) {
            case ANSWERED -> List.copyOf(link.sent).forEach(request -> link.receive(answer(request, 2001)));
            case EXPIRED -> node.pass(4000);
            case EXPIRED_UNSENT -> {
                node.skip(4000);
                link.allow(Integer.MAX_VALUE);
            }
            case RESET -> link.drop();
            case SUSPECT -> node.passUntil(() -> node.phase() == Phase.SUSPECT);
            case ABANDONED -> node.table.abandon();
        }
    }
}
