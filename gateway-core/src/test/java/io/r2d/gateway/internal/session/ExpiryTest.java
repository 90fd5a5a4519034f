package io.r2d.gateway.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Result;
import io.r2d.gateway.internal.flow.Bench;
import io.r2d.gateway.internal.flow.Bench.Trip;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExpiryTest {
    private static final Avp MINUTE = KnownAvp.SESSION_TIMEOUT.of(60);
    private final Bench bench = new Bench("sessions: {max: 100, idle-timeout: 2h}");

    @ParameterizedTest
    @ValueSource(ints = {1, 3600})
    void grantedTimeThatRunsOutGivesOneStrHoweverLateTheStop(int secondsLater) {
        Trip login = bench.logIn(MINUTE);
        bench.pass(60);
        assertThat(bench.strs()).isEmpty();
        bench.pass(10);
        assertThat(bench.ended()).containsExactly(login.id());
        // DIAMETER_SESSION_TIMEOUT, RFC 6733 section 8.15
        assertThat(bench.strs().get(0).number(KnownAvp.TERMINATION_CAUSE)).isEqualTo(8);

        bench.pass(secondsLater);
        assertThat(bench.account("Stop", "", login.lastClass()).id()).isEqualTo(login.id());
        assertThat(bench.strs()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Stop", "Interim-Update"})
    void aRecordBetweenExpiryAndHousekeepingFindsItsSession(String status) {
        Trip login = bench.logIn(MINUTE);
        bench.account("Start", "Acct-Session-Id = X");
        bench.skip(70);

        assertThat(bench.account(status, "Acct-Session-Id = X").key()).isEqualTo(login.id() + " #1");
        bench.pass(2);
        assertThat(bench.ended()).containsExactly(login.id());
    }

    @Test
    void anIdleSessionGetsNoStrUntilItsStop() {
        Trip login = bench.logIn();
        bench.pass(7300);
        assertThat(bench.store().find(login.id())).isNull();
        assertThat(bench.strs()).isEmpty();

        bench.account("Stop", "", login.lastClass());
        assertThat(bench.ended()).containsExactly(login.id());
    }

    @Test
    void aFullCacheEvictsWithNoStrAndKeepsNoKeyOfTheEvicted() {
        for (int i = 0; i < 300; i++) {
            bench.send("User-Name = u" + i).answer(Result.SUCCESS, MINUTE);
        }
        bench.pass(0);

        assertThat(bench.store().size()).isEqualTo(100);
        assertThat(bench.store().keyCount()).isEqualTo(100);
        assertThat(bench.strs()).isEmpty();
    }

    @Test
    void noKindOfSessionLeavesAKeyBehind() {
        Trip renewable = bench.logIn(KnownAvp.AUTHORIZATION_LIFETIME.of(60));
        bench.restart();
        bench.send(Bench.PAP, renewable.state()).answer(Result.MULTI_ROUND_AUTH);
        bench.account("Interim-Update", "Acct-Session-Id = R", renewable.lastClass());
        bench.send(Bench.PAP, renewable.state()).answer(Result.AUTHENTICATION_REJECTED);
        bench.send(Bench.PAP).answer(Result.MULTI_ROUND_AUTH);
        bench.logIn(MINUTE, KnownAvp.USER_NAME.of("4711"));
        bench.account("Start", "Acct-Session-Id = X");
        bench.account("Stop", "Acct-Session-Id = Y");
        bench.send("Acct-Status-Type = Accounting-On, NAS-Identifier = ap9").answer(Result.SUCCESS);
        assertThat(bench.store().keyCount()).isPositive();

        bench.pass(70);
        bench.pass(7300);

        assertThat(bench.store().size()).isZero();
        assertThat(bench.store().keyCount()).isZero();
    }
}
