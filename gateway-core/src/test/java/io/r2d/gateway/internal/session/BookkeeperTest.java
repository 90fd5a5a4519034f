package io.r2d.gateway.internal.session;

import static io.r2d.gateway.internal.flow.Bench.ALICE;
import static io.r2d.gateway.internal.flow.Bench.PAP;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Result;
import io.r2d.gateway.internal.flow.Bench;
import io.r2d.gateway.internal.flow.Bench.Trip;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Types;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which session a record belongs to, and which number it gets. */
class BookkeeperTest {
    private static final String X = "Acct-Session-Id = X";
    private static final String Y = "Acct-Session-Id = Y";
    private final Bench bench = new Bench();

    @Test
    void numbersBeginAtZeroAndRiseAndARepeatKeepsItsOwn() {
        Trip login = bench.logIn();
        Attribute token = login.lastClass();
        List<Trip> records = List.of(
                bench.account("Start", X, token),
                interim(600, token),
                bench.account("Interim-Update", "Acct-Delay-Time = 5, Acct-Session-Time = 600, " + X, token),
                bench.account("Stop", X, token));

        assertThat(records).extracting(Trip::id).containsOnly(login.id());
        assertThat(records).extracting(Trip::number).containsExactly(0L, 1L, 1L, 2L);
    }

    @Test
    void recordsThatWaitOutAnOutageKeepTheirNumbers() {
        List<String> backlog = IntStream.range(0, 10)
                .mapToObj(i -> ALICE + ", " + X + ", Acct-Status-Type = "
                        + (i == 0 ? "Start" : "Interim-Update, Acct-Session-Time = " + i))
                .toList();
        List<String> first =
                backlog.stream().map(text -> bench.send(text).key()).toList();

        assertThat(first).doesNotHaveDuplicates();
        assertThat(backlog.stream()
                        .map(text -> bench.send(text + ", Acct-Delay-Time = 9").key()))
                .isEqualTo(first);
    }

    @Test
    void noNumberIsUsedTwiceAfterARestartEvenIfTheStartComesAgain() {
        Attribute token = bench.logIn().lastClass();
        Trip start = bench.account("Start", X, token);
        Trip before = interim(600, token);
        bench.restart();
        assertThat(bench.account("Start", X + ", Acct-Delay-Time = 700", token).key())
                .isEqualTo(start.key());
        Trip after = interim(1200, token);
        bench.restart();
        Trip stop = bench.account("Stop", X + ", Acct-Session-Time = 1200", token);

        assertThat(List.of(start, before, after, stop))
                .extracting(Trip::number)
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(stop.id()).isEqualTo(start.id());
    }

    @Test
    void withoutClassARecordFindsTheLatestLoginOfItsStation() {
        bench.send(PAP + ", Calling-Station-Id = phone").answer(Result.SUCCESS);
        Trip phone = bench.send(PAP + ", Calling-Station-Id = phone").answer(Result.SUCCESS);
        bench.send(PAP + ", Calling-Station-Id = laptop").answer(Result.SUCCESS);

        assertThat(bench.account("Start", X + ", Calling-Station-Id = phone").id())
                .isEqualTo(phone.id());
        assertThat(bench.account("Stop", X).id()).isEqualTo(phone.id());
        assertThat(bench.ended()).containsExactly(phone.id());
    }

    @Test
    void withoutClassARecordFindsTheLoginThatGaveItsAcctSessionId() {
        Trip x = bench.from("plain").send(PAP + ", " + X).answer(Result.SUCCESS);
        Trip y = bench.send(PAP + ", " + Y).answer(Result.SUCCESS);

        assertThat(bench.account("Start", X).id()).isEqualTo(x.id());
        assertThat(bench.account("Start", Y).id()).isEqualTo(y.id());
    }

    @Test
    void aRecordMayUseTheNameThatTheServerGave() {
        Trip login = bench.logIn(KnownAvp.USER_NAME.of("4711"));

        assertThat(bench.send("User-Name = 4711, Acct-Status-Type = Start").id())
                .isEqualTo(login.id());
    }

    @Test
    void aClassThatTheNasCutShortStillReachesItsLogin() {
        Trip login = bench.logIn();
        Attribute cut =
                Attribute.of(Types.CLASS, Arrays.copyOf(login.lastClass().value(), 32));

        assertThat(List.of(bench.account("Start", X, cut), bench.account("Stop", X, cut)))
                .extracting(Trip::id)
                .containsOnly(login.id());
    }

    @ParameterizedTest
    @CsvSource({"true, 1, 0", "false, 1, 0", "true, 3600, 0", "false, 3600, 0", "true, 120, 3", "false, 120, 3"})
    void anAcctSessionIdUsedAgainAfterItsStopIsANewSession(boolean withClass, int secondsLater, int delay) {
        Attribute[] token = withClass ? new Attribute[] {bench.logIn().lastClass()} : new Attribute[0];
        Trip first = bench.account("Start", X + ", Acct-Delay-Time = 0", token);
        bench.account("Stop", X, token);
        bench.pass(secondsLater);
        Trip second = bench.account("Start", X + ", Acct-Delay-Time = " + delay, token);

        assertThat(second.id()).isNotEqualTo(first.id());
        assertThat(second.number()).isZero();
        assertThat(bench.account("Stop", X, token).id()).isEqualTo(second.id());
    }

    @Test
    void anOldStopThatComesAgainDoesNotEndTheNextSession() {
        Trip first = bench.logIn();
        bench.account("Start", X);
        Trip stop = bench.account("Stop", X + ", Acct-Session-Time = 60");
        Trip second = bench.logIn();
        bench.account("Start", X);

        assertThat(bench.account("Stop", X + ", Acct-Session-Time = 60, Acct-Delay-Time = 5")
                        .key())
                .isEqualTo(stop.key());
        assertThat(bench.ended()).containsExactly(first.id());
        assertThat(interim(10).id()).isEqualTo(second.id());
    }

    @Test
    void aStartThatWasOvertakenByItsStopJoinsIt() {
        Trip stop = bench.account("Stop", X);
        Trip start = bench.account("Start", X + ", Acct-Delay-Time = 5");

        assertThat(start.key()).isEqualTo(stop.id() + " #0");
        assertThat(stop.number()).isPositive();
    }

    @Test
    void oneAcctSessionIdForTwoUsersOrTwoNasIsSeparateSessions() {
        assertThat(List.of(
                        bench.account("Start", X),
                        bench.send("User-Name = bob, Acct-Status-Type = Start, " + X),
                        bench.account("Start", X + ", NAS-Identifier = ap2"),
                        bench.from("other").account("Start", X)))
                .extracting(Trip::id)
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(strings = {X, "Calling-Station-Id = phone"})
    void aPortInOnlySomeRecordsDoesNotSplitASession(String name) {
        assertThat(bench.account("Start", name + ", NAS-Port = 7").id())
                .isEqualTo(bench.account("Stop", name).id());
    }

    @Test
    void withNothingElseToGoByThePortTellsSessionsApart() {
        Trip seven = bench.account("Start", "NAS-Port = 7");

        assertThat(bench.account("Start", "NAS-Port = 8").id()).isNotEqualTo(seven.id());
        assertThat(bench.account("Stop", "NAS-Port = 7").id()).isEqualTo(seven.id());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aServiceUnderTheSameClassIsASessionThatLeavesTheLoginOnline(boolean itsStartCame) {
        Trip login = bench.logIn();
        bench.account("Start", X, login.lastClass());
        if (itsStartCame) {
            assertThat(bench.account("Start", Y, login.lastClass()).id()).isNotEqualTo(login.id());
        }

        assertThat(bench.account("Stop", Y, login.lastClass()).id()).isNotEqualTo(login.id());
        assertThat(bench.strs()).isEmpty();
        assertThat(interim(60, login.lastClass()).id()).isEqualTo(login.id());
    }

    private Trip interim(int seconds, Attribute... more) {
        return bench.account("Interim-Update", X + ", Acct-Session-Time = " + seconds, more);
    }
}
