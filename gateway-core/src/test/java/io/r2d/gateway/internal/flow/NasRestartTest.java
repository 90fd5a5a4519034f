package io.r2d.gateway.internal.flow;

import static io.r2d.gateway.internal.flow.Bench.PAP;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Result;
import io.r2d.gateway.internal.flow.Bench.Trip;
import io.r2d.gateway.internal.session.Session.Stage;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Accounting-On and Accounting-Off. */
class NasRestartTest {
    private static final String AP1 = "NAS-Identifier = ap1";
    private final Bench bench = new Bench("sessions: {terminations-per-second: 25}");

    @ParameterizedTest
    @ValueSource(strings = {"On", "Off"})
    void itEndsTheEarlierSessionsOfThatNasOnly(String which) {
        String earlier = logIn(AP1 + ", NAS-IP-Address = 192.0.2.1");
        logIn("NAS-Identifier = ap2");
        bench.from("other");
        logIn(AP1);
        bench.from("campus").at("192.0.2.2");
        logIn(AP1);
        bench.from("campus").send("Acct-Status-Type = Accounting-" + which + ", " + AP1);
        logIn(AP1);
        tick(5);

        assertThat(bench.ended()).containsExactly(earlier);
        // NAS Reboot, RFC 4005 section 9.3.5
        assertThat(bench.strs().get(0).number(KnownAvp.TERMINATION_CAUSE)).isEqualTo(21);
    }

    @Test
    void aStartInTheSameBatchBeginsANewSessionUnderAnOldName() {
        String start = "Acct-Status-Type = Start, Acct-Session-Id = one, " + Bench.ALICE + ", " + AP1;
        Trip before = bench.send(start + ", NAS-Port = 1").answer(Result.SUCCESS);
        bench.receive("Acct-Status-Type = Accounting-On, " + AP1);
        Trip after = bench.receive(start + ", NAS-Port = 2");
        bench.runLoop();
        tick(5);

        assertThat(after.id()).isNotEqualTo(before.id());
        assertThat(after.number()).isZero();
        assertThat(bench.store().find(before.id()).stage()).isEqualTo(Stage.ENDED);
        assertThat(bench.store().find(after.id()).stage()).isEqualTo(Stage.ACCOUNTING);
    }

    @Test
    void oneSsidLeavesTheOthersOnline() {
        String staff = logIn(AP1 + ", Called-Station-Id = \"00-00-5E-00-53-01:staff\"");
        logIn(AP1 + ", Called-Station-Id = \"00-00-5E-00-53-01:guest\"");
        on(AP1 + ", Called-Station-Id = \"00-00-5E-00-53-01:staff\"");
        tick(5);

        assertThat(bench.ended()).containsExactly(staff);
    }

    @Test
    void aNasCalledLocalhostIsKnownByItsAddress() {
        String nameless = "NAS-Identifier = localhost, NAS-IP-Address = 127.0.1.1";
        bench.from("spare");
        logIn(nameless);
        bench.from("campus");
        String own = logIn(nameless);
        on(nameless);
        tick(5);

        assertThat(bench.ended()).containsExactly(own);
    }

    @Test
    void itCanBeSwitchedOff() {
        bench.from("plain");
        logIn(AP1);
        on(AP1);
        tick(5);

        assertThat(bench.strs()).isEmpty();
    }

    @Test
    void aRepeatSparesLaterLoginsButAnotherRestartDoesNot() {
        Trip first = on(AP1 + ", Acct-Delay-Time = 0");
        String login = logIn(AP1);
        bench.pass(5);
        assertThat(on(AP1 + ", Acct-Delay-Time = 5").key()).isEqualTo(first.key());
        bench.pass(120);
        assertThat(bench.strs()).isEmpty();

        assertThat(on(AP1 + ", Acct-Delay-Time = 5").key()).isNotEqualTo(first.key());
        tick(1);
        assertThat(bench.ended()).containsExactly(login);
    }

    @Test
    void twoSitesWithOneFactoryNameAreTwoEvents() {
        String text = "Acct-Status-Type = Accounting-On, " + AP1;

        assertThat(bench.at("192.0.2.1").send(text).key())
                .isNotEqualTo(bench.at("192.0.2.2").send(text).key());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void anAcctSessionIdUsedAgainAfterwardsIsANewSession(int ticks) {
        Trip before = bench.account("Start", AP1 + ", Acct-Session-Id = 1");
        on(AP1);
        tick(ticks);

        assertThat(bench.account("Start", AP1 + ", Acct-Session-Id = 1").id()).isNotEqualTo(before.id());
    }

    @Test
    void theStrsGoAtTheConfiguredPace() {
        List<String> logins = Stream.generate(() -> logIn(AP1)).limit(40).toList();
        on(AP1);

        tick(10);
        assertThat(bench.strs()).hasSize(25);
        tick(10);
        assertThat(bench.ended()).containsExactlyInAnyOrderElementsOf(logins);
    }

    private String logIn(String nas) {
        return bench.send(PAP + ", " + nas).answer(Result.SUCCESS).id();
    }

    private Trip on(String nas) {
        return bench.send("Acct-Status-Type = Accounting-On, " + nas).answer(Result.SUCCESS);
    }

    private void tick(int times) {
        IntStream.range(0, times).forEach(unused -> bench.pass(0));
    }
}
