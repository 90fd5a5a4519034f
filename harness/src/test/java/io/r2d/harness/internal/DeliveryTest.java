package io.r2d.harness.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.harness.internal.Site.Server;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which server gets a request, and which gets it next (RFC 6733 sections 5.5.4 and 6.1.8). */
class DeliveryTest {
    private Site site;
    private Server first;
    private Server second;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        site = new Site(folder);
        first = site.server("first");
        second = site.server("second");
    }

    @AfterEach
    void close() throws IOException {
        site.close();
    }

    @Test
    void theLowestPrioritySharesByWeight() throws Exception {
        Server spare = site.server("spare");
        site.start(
                "peers: [%s, %s, %s]"
                        .formatted(spare.peer("priority: 2"), first.peer("weight: 4"), second.peer("weight: 1")),
                "");
        for (int i = 0; i < 250; i++) {
            site.logIn();
        }

        // The mean is 50 and the standard deviation 6.3. These are six of them either way.
        assertThat(second.requests).hasSizeBetween(12, 88);
        assertThat(first.requests).hasSize(250 - second.requests.size());
    }

    @Test
    void aSessionStaysWithTheServerThatBeganIt() throws Exception {
        site.start();
        first.answers(Result.TOO_BUSY);
        second.answers(Result.MULTI_ROUND_AUTH);
        Packet challenge = site.logIn();
        first.answers(Result.SUCCESS);
        second.answers(Result.SUCCESS);
        site.stop(site.logIn(stateOf(challenge)));
        second.awaitRequests(4);

        assertThat(first.requests).hasSize(1);
        assertThat(second.requests).extracting(Message::name).containsExactly("AAR", "AAR", "ACR", "STR");
        assertThat(second.requests.subList(1, 4))
                .extracting(request -> request.text(KnownAvp.DESTINATION_HOST))
                .containsOnly("second.example.net");
    }

    @Test
    void theResponseToAChallengeGoesToNoOtherServer() throws Exception {
        site.start();
        first.answers(Result.MULTI_ROUND_AUTH);
        Packet challenge = site.logIn();
        first.answers(Result.TOO_BUSY);
        site.send(Code.ACCESS_REQUEST, stateOf(challenge));

        assertThat(site.transaction(1).outcome()).isEqualTo(Transaction.Outcome.UNANSWERED);
        assertThat(second.requests).isEmpty();
    }

    @Test
    void aRecordMovesOnWhenItsSessionsServerIsGone() throws Exception {
        site.start();
        Packet accept = site.logIn();
        first.cable.cut();

        assertThat(site.stop(accept).code()).isEqualTo(Code.ACCOUNTING_RESPONSE);
        assertThat(second.requests.get(0).all(KnownAvp.DESTINATION_HOST)).isEmpty();
    }

    @Test
    void aClosedConnectionFailsOverWithTheTFlag() throws Exception {
        site.start();
        first.staysSilent();
        site.send(Code.ACCESS_REQUEST);
        first.awaitRequests(1);
        first.cable.cut();

        assertFailedOver(true);
    }

    @Test
    void aSuspectPeerFailsOverWithTheTFlag() throws Exception {
        site.start("watchdog: 2s, " + site.peers(), "");
        first.service = (request, answerer) -> first.cable.freeze();
        site.send(Code.ACCESS_REQUEST);

        assertFailedOver(true);
    }

    @ParameterizedTest
    @EnumSource(names = {"UNABLE_TO_DELIVER", "TOO_BUSY"})
    void anErrorAnswerFailsOverWithoutTheTFlag(Result result) throws Exception {
        site.start();
        first.answers(result);
        site.send(Code.ACCESS_REQUEST);

        assertFailedOver(false);
    }

    @Test
    void anErrorAnswerClearsTheTFlagOfAnEarlierFailover() throws Exception {
        Server third = site.server("third");
        site.start();
        first.staysSilent();
        second.answers(Result.TOO_BUSY);
        site.send(Code.ACCESS_REQUEST);
        first.awaitRequests(1);
        first.cable.cut();

        assertThat(site.receive().code()).isEqualTo(Code.ACCESS_ACCEPT);
        assertThat(third.requests.get(0).has(Message.RETRANSMITTED)).isFalse();
    }

    @Test
    void aRejectIsFinal() throws Exception {
        site.start();
        first.answers(Result.AUTHENTICATION_REJECTED);

        assertThat(site.logIn().code()).isEqualTo(Code.ACCESS_REJECT);
        assertThat(second.requests).isEmpty();
    }

    @Test
    void theTimeoutCoversTheWholeRequest() throws Exception {
        site.start("timeout: 1s, " + site.peers(), "");
        // Each alone would be in time, and the two together never are.
        Executor slowly = CompletableFuture.delayedExecutor(800, TimeUnit.MILLISECONDS);
        first.service = (request, answerer) -> slowly.execute(() -> answerer.answer(Result.TOO_BUSY, List.of()));
        second.service = (request, answerer) -> slowly.execute(() -> answerer.answer(Result.SUCCESS, List.of()));
        site.send(Code.ACCESS_REQUEST);

        assertThat(site.transaction(0).cause()).isEqualTo(Cause.TIMEOUT);
        assertThat(site.transaction(0).outcome()).isEqualTo(Transaction.Outcome.UNANSWERED);
    }

    @ParameterizedTest
    @CsvSource({"drop, UNANSWERED", "reject, REJECT"})
    void whenAllAreBusyTheRouteDecides(String onUnavailable, Transaction.Outcome outcome) throws Exception {
        site.start(
                site.peers(),
                "routes: [{to: [first.example.net, second.example.net], on-unavailable: " + onUnavailable + "}]");
        first.answers(Result.TOO_BUSY);
        second.answers(Result.UNABLE_TO_DELIVER);
        site.send(Code.ACCESS_REQUEST);

        assertThat(site.transaction(0).outcome()).isEqualTo(outcome);
        assertThat(List.of(first.requests.size(), second.requests.size())).containsExactly(1, 1);
    }

    @Test
    void aRealmWithNoRouteIsRejected() throws Exception {
        site.start(site.peers(), "routes: [{match: {realm: example.com}, to: [first.example.net]}]");

        assertThat(site.logIn().code()).isEqualTo(Code.ACCESS_REJECT);
        assertThat(first.requests).isEmpty();
    }

    @Test
    void aRedirectLeadsToAConfiguredPeerWhereTheSessionStays() throws Exception {
        site.start(site.peers(), "routes: [{to: [first.example.net]}]");
        first.answers(
                Result.REDIRECT_INDICATION,
                KnownAvp.REDIRECT_HOST.of("aaa://unlisted.invalid"),
                KnownAvp.REDIRECT_HOST.of("aaa://SECOND.example.net:3868;transport=tcp"));
        site.stop(site.logIn());
        second.awaitRequests(3);

        assertThat(first.requests).hasSize(1);
        assertThat(second.requests).extracting(Message::name).containsExactly("AAR", "ACR", "STR");
    }

    @ParameterizedTest
    @ValueSource(strings = {"aaa://first.example.net", "aaa://second.example.net", "aaa://unlisted.invalid", "?"})
    void aRedirectInACircleOrToAStrangerRejects(String host) throws Exception {
        site.start();
        first.answers(Result.REDIRECT_INDICATION, KnownAvp.REDIRECT_HOST.of("aaa://second.example.net"));
        second.answers(Result.REDIRECT_INDICATION, KnownAvp.REDIRECT_HOST.of(host));

        assertThat(site.logIn().code()).isEqualTo(Code.ACCESS_REJECT);
        assertThat(site.transaction(0).cause()).isEqualTo(Cause.BAD_REDIRECT);
        assertThat(List.of(first.requests.size(), second.requests.size())).containsExactly(1, 1);
    }

    private void assertFailedOver(boolean flagged) throws Exception {
        assertThat(site.receive().code()).isEqualTo(Code.ACCESS_ACCEPT);
        Message original = first.requests.get(0);
        Message again = second.requests.get(0);
        assertThat(original.has(Message.RETRANSMITTED)).isFalse();
        assertThat(again.has(Message.RETRANSMITTED)).isEqualTo(flagged);
        assertThat(again.endToEnd()).isEqualTo(original.endToEnd());
        assertThat(again.avps()).isEqualTo(original.avps());
    }

    private static Attribute stateOf(Packet challenge) {
        return Attribute.of(Types.STATE, challenge.first(Types.STATE));
    }
}
