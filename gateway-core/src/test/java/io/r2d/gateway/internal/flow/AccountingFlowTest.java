package io.r2d.gateway.internal.flow;

import static io.r2d.gateway.internal.flow.Bench.ALICE;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.gateway.internal.flow.Bench.Trip;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Types;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AccountingFlowTest {
    private static final String STOP = ALICE + ", Acct-Status-Type = Stop";
    private final Bench bench = new Bench();

    @Test
    void theResponseAndTheStrWaitForTheServersSuccess() {
        Trip login = bench.logIn(KnownAvp.CLASS.of("gold"));
        Trip stop = bench.send(STOP + ", Acct-Terminate-Cause = Idle-Timeout", login.lastClass());
        assertThat(stop.reply).isNull();
        assertThat(bench.strs()).isEmpty();

        stop.answer(Result.SUCCESS);

        assertThat(stop.reply.code()).isEqualTo(Code.ACCOUNTING_RESPONSE);
        assertThat(stop.message.application()).isEqualTo(3);
        assertThat(stop.message.all(KnownAvp.CLASS)).extracting(Avp::text).containsExactly("gold");
        assertThat(bench.ended()).containsExactly(login.id());
        Message str = bench.strs().get(0);
        assertThat(str.application()).isEqualTo(1);
        assertThat(str.number(KnownAvp.TERMINATION_CAUSE)).isEqualTo(4 + 10);
        assertThat(str.text(KnownAvp.CLASS)).isEqualTo("gold");
    }

    @Test
    void aRecordThatNoServerStoredIsNeverAcknowledged() {
        Bench rejecting =
                new Bench("routes: [{match: {realm: example.net}, to: [aaa.example.net], on-unavailable: reject}]");
        Attribute token = rejecting.logIn().lastClass();

        assertThat(List.of(
                        rejecting.send(STOP, token).answer(Result.OUT_OF_SPACE),
                        rejecting.send(STOP, token).answer(Result.MULTI_ROUND_AUTH),
                        rejecting.send(STOP, token).answer(Result.UNKNOWN_SESSION_ID),
                        rejecting.send(STOP, token).fail(Cause.TIMEOUT),
                        rejecting.send(STOP, token).fail(Cause.BAD_ANSWER),
                        rejecting.send("User-Name = bob@example.com, Acct-Status-Type = Stop")))
                .allMatch(trip -> trip.reply == null && trip.abandoned);
        assertThat(rejecting.strs()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"Start, 2", "Interim-Update, 3", "Stop, 4", "Accounting-On, 1", "Accounting-Off, 1", "Failed, 1", "9, 1"
    })
    void aRecordWithNoLoginIsDeliveredAndCausesNoStr(String status, int recordType) {
        Trip trip = bench.account(status, "");

        assertThat(trip.message.number(KnownAvp.ACCOUNTING_RECORD_TYPE)).isEqualTo(recordType);
        assertThat(trip.reply.code()).isEqualTo(Code.ACCOUNTING_RESPONSE);
        assertThat(bench.strs()).isEmpty();
    }

    @Test
    void aRouteMayCoupleAccountingToTheLoginsApplication() {
        Bench coupled = new Bench("routes: [{to: [aaa.example.net], accounting-application: 1}]");

        assertThat(coupled.account("Start", "").message.application()).isEqualTo(1);
    }

    @Test
    void afterARestartTheClassAloneGivesSessionApplicationAndStr() {
        Trip login =
                bench.send(ALICE + ", EAP-Message = 0x0201000501").answer(Result.SUCCESS, KnownAvp.CLASS.of("gold"));
        bench.restart();
        Trip stop = bench.account("Stop", "Class = \"gold\"", login.lastClass());

        assertThat(stop.id()).isEqualTo(login.id());
        assertThat(bench.ended()).containsExactly(login.id());
        assertThat(bench.strs().get(0).application()).isEqualTo(5);
        assertThat(bench.strs().get(0).all(KnownAvp.CLASS))
                .extracting(Avp::text)
                .containsExactly("gold");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3600})
    void aRepeatedStopCausesNoSecondStr(int secondsLater) {
        Trip login = bench.logIn();
        bench.account("Stop", "Acct-Delay-Time = 0", login.lastClass());
        bench.pass(secondsLater);
        Trip again = bench.account("Stop", "Acct-Delay-Time = " + secondsLater, login.lastClass());

        assertThat(again.id()).isEqualTo(login.id());
        assertThat(bench.ended()).containsExactly(login.id());
    }

    @Test
    void aServerThatKeepsNoStateGetsNoStr() {
        Trip login = bench.logIn(KnownAvp.AUTH_SESSION_STATE.of(1), KnownAvp.AUTHORIZATION_LIFETIME.of(60));
        bench.send(Bench.PAP, login.state()).answer(Result.AUTHENTICATION_REJECTED);
        bench.account("Stop", "", login.lastClass());

        assertThat(bench.strs()).isEmpty();
    }

    @Test
    void aForeignClassIsDeliveredUnderASessionOfItsOwn() {
        Trip login = bench.logIn(KnownAvp.CLASS.of("gold"));
        Trip foreign = bench.from("other").account("Stop", "", login.lastClass());

        assertThat(foreign.id()).isNotEqualTo(login.id());
        assertThat(foreign.message.all(KnownAvp.CLASS)).isEmpty();
        assertThat(foreign.reply.code()).isEqualTo(Code.ACCOUNTING_RESPONSE);
        assertThat(bench.strs()).isEmpty();
        assertThat(bench.from("spare").account("Stop", "", login.lastClass()).id())
                .isEqualTo(login.id());
    }

    @Test
    void aNameThatIsNotTextStopsALoginButNoRecord() {
        Attribute name = Attribute.of(Types.USER_NAME, HexFormat.of().parseHex("6af67267"));

        assertThat(bench.send("User-Password = x", name).reply.code()).isEqualTo(Code.ACCESS_REJECT);
        assertThat(bench.send("Acct-Status-Type = Start", name).message.text(KnownAvp.USER_NAME))
                .startsWith("j")
                .endsWith("rg")
                .doesNotContain("\ufffd");
    }

    @Test
    void theLoginsAndRecordsOfOneBatchKeepTheirOrder() {
        Bench batch = new Bench();
        batch.receive(Bench.ALICE + ", Acct-Status-Type = Stop");
        batch.receive(Bench.PAP);
        batch.receive(Bench.ALICE + ", Acct-Status-Type = Start");
        batch.runLoop();

        assertThat(batch.sent).containsExactly("ACR", "AAR", "ACR");
    }
}
