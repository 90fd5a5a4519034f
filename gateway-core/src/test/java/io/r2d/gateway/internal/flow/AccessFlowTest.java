package io.r2d.gateway.internal.flow;

import static io.r2d.gateway.internal.flow.Bench.ALICE;
import static io.r2d.gateway.internal.flow.Bench.PAP;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Result;
import io.r2d.gateway.internal.flow.Bench.Trip;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Types;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AccessFlowTest {
    private static final Avp RENEWABLE = KnownAvp.AUTHORIZATION_LIFETIME.of(600);
    private static final String AUTHORIZE_ONLY = ", Service-Type = Authorize-Only";
    private static final String MALLORY = "User-Name = mallory@example.net";
    private final Bench bench = new Bench();

    @Test
    void aChallengeCarriesOurStateAndTheServersOwnReturnsToIt() {
        Trip first = bench.send(PAP).answer(Result.MULTI_ROUND_AUTH, KnownAvp.STATE.of("round 1"));
        Trip second = bench.send(PAP, first.state());

        assertThat(first.reply.code()).isEqualTo(Code.ACCESS_CHALLENGE);
        assertThat(first.state().value()).asString().isEqualTo("Diameter/aaa.example.net/example.net/" + first.id());
        assertThat(second.id()).isEqualTo(first.id());
        assertThat(second.message.all(KnownAvp.STATE)).extracting(Avp::text).containsExactly("round 1");
        assertThat(second.parcel.pinned()).isTrue();
    }

    @Test
    void aConversationGoesOnFromItsStateAfterARestart() {
        Bench routed = new Bench("routes: [{match: {realm: example.net}, to: [bbb.example.net, aaa.example.net]}]");
        Trip first = routed.send(PAP).answer(Result.MULTI_ROUND_AUTH);
        routed.restart();
        Trip second = routed.send("User-Password = 246810", first.state());

        assertThat(second.id()).isEqualTo(first.id());
        assertThat(second.parcel.anchor().via()).isEqualTo("aaa.example.net");
        assertThat(second.message.text(KnownAvp.DESTINATION_HOST)).isEqualTo("aaa.example.net");
        assertThat(second.message.all(KnownAvp.STATE)).isEmpty();
        assertThat(routed.send(PAP).id()).isNotEqualTo(first.id());
    }

    @Test
    void aStateCannotLeadToAPeerOutsideTheRoute() {
        Bench routed = new Bench("routes: [{to: [aaa.example.net]}]");
        Trip trip = routed.send(PAP + ", State = \"Diameter/bbb.example.net/example.net/x;1;2\"");

        assertThat(trip.parcel.anchor().via()).isEmpty();
    }

    @Test
    void aStateThatIsNotOursPassesThrough() {
        assertThat(bench.send(PAP + ", State = 0x00ff")
                        .message
                        .first(KnownAvp.STATE)
                        .value())
                .containsExactly(0, 0xff);
    }

    @Test
    void aStateServesItsOwnGroupOnly() {
        Trip first = bench.send(PAP).answer(Result.MULTI_ROUND_AUTH);
        Trip foreign = bench.from("other").send(PAP, first.state());

        assertRefusedHere(foreign, Cause.FOREIGN_TOKEN);
        assertThat(bench.from("spare").send(PAP, first.state()).id()).isEqualTo(first.id());
    }

    @ParameterizedTest
    @EnumSource(
            names = {"SUCCESS", "LIMITED_SUCCESS", "MULTI_ROUND_AUTH"},
            mode = EnumSource.Mode.EXCLUDE)
    void anyOtherResultRejectsAndLeavesNothingBehind(Result result) {
        assertThat(bench.send(PAP).answer(result).reply.code()).isEqualTo(Code.ACCESS_REJECT);
        assertThat(bench.store().size()).isZero();
        assertThat(bench.strs()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "drop, TIMEOUT,",
        "drop, NO_PEER,",
        "drop, BAD_ANSWER, ACCESS_REJECT",
        "reject, TIMEOUT, ACCESS_REJECT",
        "reject, NO_PEER, ACCESS_REJECT"
    })
    void onlyAPassingFailureIsMetWithSilence(String onUnavailable, Cause cause, Code expected) {
        Bench routed = new Bench("routes: [{to: [aaa.example.net], on-unavailable: " + onUnavailable + "}]");
        Trip trip = routed.send(PAP).fail(cause);

        assertThat(trip.abandoned ? null : trip.reply.code()).isEqualTo(expected);
        assertThat(routed.admission.inFlight()).isZero();
    }

    @Test
    void twoCredentialsAreRejectedHere() {
        assertRefusedHere(bench.send(PAP + ", EAP-Message = 0x0201000501"), Cause.UNTRANSLATABLE);
    }

    @Test
    void authorizeOnlyContinuesALiveSessionUnderEitherOfItsNames() {
        Trip login = bench.logIn(RENEWABLE, KnownAvp.USER_NAME.of("4711"));

        for (String name : List.of(ALICE, "User-Name = 4711")) {
            Trip trip = bench.send(name + AUTHORIZE_ONLY, login.state());
            assertThat(trip.id()).isEqualTo(login.id());
            assertThat(trip.message.number(KnownAvp.AUTH_REQUEST_TYPE)).isEqualTo(2);
        }
    }

    @Test
    void authorizeOnlyIsRejectedUnlessTheSessionIsOnlineHere() {
        Trip challenged = bench.send(PAP).answer(Result.MULTI_ROUND_AUTH);
        Trip stopped = bench.logIn(RENEWABLE);
        bench.account("Stop", "", stopped.lastClass());
        Trip refused = bench.logIn(RENEWABLE);
        bench.send(PAP, refused.state()).answer(Result.AUTHORIZATION_REJECTED);

        assertRefusedHere(bench.send(ALICE + AUTHORIZE_ONLY), Cause.NO_LIVE_SESSION);
        for (Trip trip : List.of(challenged, stopped, refused)) {
            assertRefusedHere(bench.send(ALICE + AUTHORIZE_ONLY, trip.state()), Cause.NO_LIVE_SESSION);
        }
    }

    @Test
    void aRecordIsNoProofOfALogin() {
        Trip challenged = bench.send(PAP).answer(Result.MULTI_ROUND_AUTH);
        bench.account("Start", "", Attribute.of(Types.CLASS, "Diameter/" + challenged.id()));

        assertRefusedHere(bench.send(ALICE + AUTHORIZE_ONLY, challenged.state()), Cause.NO_LIVE_SESSION);
    }

    @Test
    void oneUsersStateDoesNotAuthorizeAnother() {
        Trip login = bench.logIn(RENEWABLE);
        assertRefusedHere(bench.send(MALLORY + AUTHORIZE_ONLY, login.state()), Cause.NO_LIVE_SESSION);

        bench.send(MALLORY + ", User-Password = guess", login.state()).answer(Result.MULTI_ROUND_AUTH);
        assertRefusedHere(bench.send(MALLORY + AUTHORIZE_ONLY, login.state()), Cause.NO_LIVE_SESSION);
    }

    @Test
    void aRenewalKeepsTheSessionIdAndExtendsTheTime() {
        Trip login = bench.logIn(RENEWABLE);
        bench.pass(599);
        Trip renewal = bench.send(PAP, login.state()).answer(Result.SUCCESS, RENEWABLE);
        bench.pass(599);

        assertThat(renewal.id()).isEqualTo(login.id());
        assertThat(renewal.parcel.pinned()).isFalse();
        assertThat(bench.strs()).isEmpty();
    }

    @Test
    void aRenewalAfterARestartFindsItsServerThoughARecordCameFirst() {
        Trip login = bench.logIn(RENEWABLE);
        bench.restart();
        bench.account("Interim-Update", "", login.lastClass());

        assertThat(bench.send(PAP, login.state()).message.text(KnownAvp.DESTINATION_HOST))
                .isEqualTo("aaa.example.net");
    }

    @Test
    void aRenewalInAnotherApplicationIsANewSession() {
        Trip login = bench.logIn(RENEWABLE);

        assertThat(bench.send(ALICE + ", EAP-Message = 0x0201000501", login.state())
                        .id())
                .isNotEqualTo(login.id());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3600})
    void theStateOfAnEndedSessionBeginsANewOne(int secondsLater) {
        Trip login = bench.logIn(RENEWABLE);
        bench.account("Stop", "", login.lastClass());
        bench.pass(secondsLater);

        assertThat(bench.send(PAP, login.state()).id()).isNotEqualTo(login.id());
    }

    @Test
    void aRefusedRenewalLeavesTheStrToTheServerThatAccepted() {
        Trip login = bench.logIn(RENEWABLE);
        bench.send(PAP, login.state())
                .answerAs(new Identity("bbb.example.net", "example.net"), Result.UNKNOWN_SESSION_ID);
        bench.account("Stop", "", login.lastClass());

        assertThat(bench.strParcels())
                .extracting(parcel -> parcel.anchor().via())
                .containsExactly("aaa.example.net");
    }

    @Test
    void aStopThatOvertakesARenewalAfterARestartGivesTheOnlyStr() {
        Trip login = bench.logIn(RENEWABLE);
        bench.restart();
        Trip renewal = bench.send(PAP, login.state());
        bench.account("Stop", "", login.lastClass());
        renewal.answer(Result.SUCCESS, KnownAvp.AUTHORIZATION_LIFETIME.of(60));
        bench.pass(120);

        assertThat(bench.ended()).containsExactly(login.id());
    }

    @Test
    void anAcceptThatCannotBeCarriedRejectsAndTellsTheServerOnce() {
        Trip login = bench.logIn(new Avp(0, 99_999, true, new byte[4]), KnownAvp.SESSION_TIMEOUT.of(60));
        bench.pass(120);

        assertThat(login.reply.code()).isEqualTo(Code.ACCESS_REJECT);
        assertThat(bench.ended()).containsExactly(login.id());
        // DIAMETER_BAD_ANSWER, RFC 6733 section 8.15
        assertThat(bench.strs().get(0).number(KnownAvp.TERMINATION_CAUSE)).isEqualTo(3);
    }

    private static void assertRefusedHere(Trip trip, Cause cause) {
        assertThat(trip.message).isNull();
        assertThat(trip.reply.code()).isEqualTo(Code.ACCESS_REJECT);
        assertThat(trip.transaction.cause()).isEqualTo(cause);
    }
}
