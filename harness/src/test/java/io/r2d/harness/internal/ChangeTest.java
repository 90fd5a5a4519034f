package io.r2d.harness.internal;

import static io.r2d.harness.internal.Junction.avp;
import static io.r2d.harness.internal.Junction.number;
import static io.r2d.harness.internal.Junction.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Result;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A Diameter server's ASR and RAR reaching a RADIUS NAS (RFC 4005 section 9.2.1). */
class ChangeTest {
    private static final Attribute ANN = text(1, "ann");
    private static final Attribute RECORD_ID = text(44, "0001");

    private Junction site;
    private String session;
    private Attribute token;

    @BeforeEach
    void logIn(@TempDir Path folder) throws Exception {
        site = new Junction(folder, "{to: peer.example.net}");
        token = Attribute.of(
                25,
                site.logIn(ANN, text(2, "pw"), number(4, 0x7f000009), number(5, 7), RECORD_ID)
                        .first(25));
        session = site.peer.awaited(Command.AA).text(KnownAvp.SESSION_ID);
    }

    @AfterEach
    void close() {
        site.close();
    }

    @Test
    void anAsrNamesTheSessionToItsSourceAndTheStopBringsOneStr() throws Exception {
        assertThat(abort()).isEqualTo(2001);
        assertThat(site.nas.last().code()).isEqualTo(Code.DISCONNECT_REQUEST);
        assertThat(site.nas.last().attributes())
                .contains(ANN, RECORD_ID, number(4, 0x7f000009))
                .extracting(Attribute::type)
                .containsExactlyInAnyOrder(1, 4, 44, 55);

        record(2);
        site.peer.awaited(Command.SESSION_TERMINATION);
        assertThat(abort()).isEqualTo(5002);
        site.gateway.close();
        assertThat(site.peer.all(Command.SESSION_TERMINATION)).hasSize(1);
    }

    @Test
    void withoutAStopTheStrStillComesAndALateStopBringsNoOther() throws Exception {
        abort();
        assertThat(site.peer.awaited(Command.SESSION_TERMINATION).avps()).contains(avp(263, session), avp(295, 4));

        assertThat(record(2).code()).isEqualTo(Code.ACCOUNTING_RESPONSE);
        site.gateway.close();
        assertThat(site.peer.all(Command.SESSION_TERMINATION)).hasSize(1);
    }

    @Test
    void aLostRequestIsSentAgainUnchanged() throws Exception {
        site.nas.script = request -> site.nas.requests.size() == 1 ? null : RadiusBox.agree(request);

        assertThat(abort()).isEqualTo(2001);
        assertThat(site.nas.wires.get(1)).isEqualTo(site.nas.wires.get(0));
    }

    @Test
    void silenceAndANakAreFailuresThatLeaveTheSessionOnline() throws Exception {
        site.nas.replies(Code.DISCONNECT_NAK, number(101, 504));
        assertThat(abort()).isEqualTo(5003);

        site.nas.staysSilent();
        site.timeout = "300ms";
        site.reload();
        assertThat(abort()).isEqualTo(5012);
        site.awaitCause(Cause.NAS_SILENT);
        assertThat(site.peer.all(Command.SESSION_TERMINATION)).isEmpty();
    }

    @Test
    void theClientSetsAddressPortSecretAndAttributes() throws Exception {
        site.coa = "address: 127.0.0.2, port: %d, secret: of-the-second, attributes: [NAS-Port, Class]"
                .formatted(site.second.port());
        site.reload();

        assertThat(abort()).isEqualTo(2001);
        assertThat(site.second.last().attributes()).containsExactly(number(5, 7), token);
    }

    @Test
    void aRequestThatWouldNameOnlyTheNasIsNotSent() throws Exception {
        site.coa += ", attributes: [NAS-IP-Address, Calling-Station-Id]";
        site.reload();

        assertThat(abort()).isEqualTo(5012);
        assertThat(site.nas.requests).isEmpty();
    }

    @Test
    void afterARestartTheNextRecordMakesTheSessionReachable() throws Exception {
        site.restart();
        assertThat(abort()).isEqualTo(5002);

        record(3);
        site.nas.replies(Code.COA_NAK, number(6, 17), number(101, 507));
        assertThat(reauthorize(0)).isEqualTo(2002);
        assertThat(comeAndAsk().code()).isEqualTo(Code.ACCESS_ACCEPT);
        site.nas.script = RadiusBox::agree;
        assertThat(abort()).isEqualTo(2001);
    }

    @Test
    void anRarInvitesTheNasToGoOnWithTheSameSession() throws Exception {
        site.nas.replies(Code.COA_NAK, number(6, 17), number(101, 507));
        site.peer.answers(Result.SUCCESS, avp(11, "gold"));

        assertThat(reauthorize(0)).isEqualTo(2002);
        assertThat(site.nas.last().attributes()).contains(number(6, 17), RECORD_ID);
        assertThat(comeAndAsk().attributes()).contains(text(11, "gold"));
        assertThat(site.peer.all(Command.AA).get(1).avps()).contains(avp(263, session), avp(274, 2));
    }

    @Test
    void anRarThatAsksForAuthenticationHasNoRadiusForm() throws Exception {
        assertThat(reauthorize(1)).isEqualTo(5012);
        assertThat(site.nas.requests).isEmpty();
    }

    @Test
    void inPushModeTheGatewayAsksAndDeliversWhatACoaRequestCanChange() throws Exception {
        push(Result.SUCCESS, avp(11, "gold"), avp(6, 2), avp(8, 0x0a000001));

        assertThat(site.nas.awaited(Code.COA_REQUEST).attributes())
                .contains(text(11, "gold"), ANN, RECORD_ID)
                .extracting(Attribute::type)
                .doesNotContain(6, 8, 24);
        assertThat(site.peer.all(Command.AA).get(1).avps()).contains(avp(263, session), avp(274, 2));
    }

    @ParameterizedTest
    @CsvSource({"AUTHORIZATION_REJECTED, 4", "SUCCESS, 3"})
    void inPushModeARefusalOrAnUntranslatableAcceptDisconnects(Result result, int terminationCause) throws Exception {
        push(result, avp(9999, "unknown"));

        assertThat(site.nas.awaited(Code.DISCONNECT_REQUEST).attributes()).contains(RECORD_ID);
        assertThat(site.peer.awaited(Command.SESSION_TERMINATION).avps()).contains(avp(295, terminationCause));
    }

    @Test
    void aMandatoryAvpStandsInTheWayOnlyUntilAProfileDeclaresIt() throws Exception {
        Avp ratType = new Avp(10_415, 1032, true, new byte[4]);
        assertThat(site.peer.ask(Command.ABORT_SESSION, session, ratType).avps())
                .contains(avp(268, 5001));

        site.routes += ", {to: peer.example.net, profile: sta}";
        site.restart();
        record(3);
        Avp unknown = new Avp(10_415, 1999, true, new byte[4]);
        assertThat(site.peer.ask(Command.ABORT_SESSION, session, unknown).avps())
                .contains(avp(268, 5001));
        assertThat(site.peer.ask(Command.RE_AUTH, session, avp(285, 0), ratType).avps())
                .contains(avp(268, 2001));
        assertThat(site.peer.ask(Command.ABORT_SESSION, session, ratType).avps())
                .contains(avp(268, 2001));
    }

    @Test
    void aPeerThatNoRouteLeadsToHasNoSay() throws Exception {
        try (DiameterBox other = new DiameterBox("other.example.net", site.gateway.diameterAddress())) {
            assertThat(other.ask(Command.ABORT_SESSION, session).avps()).contains(avp(268, 5002));
            assertThat(other.ask(Command.RE_AUTH, session, avp(285, 0)).avps()).contains(avp(268, 5002));
        }
        assertThat(site.nas.requests).isEmpty();
    }

    private void push(Result result, Avp... avps) throws Exception {
        site.coa += ", mode: push";
        site.reload();
        site.peer.answers(result, avps);
        assertThat(reauthorize(0)).isEqualTo(2001);
    }

    private Packet comeAndAsk() throws Exception {
        return site.logIn(ANN, number(6, 17), Attribute.of(24, site.nas.last().first(24)));
    }

    private Packet record(int status) throws Exception {
        return site.account(number(40, status), ANN, number(4, 0x7f000009), RECORD_ID, token);
    }

    private long abort() throws Exception {
        return site.peer.ask(Command.ABORT_SESSION, session).number(KnownAvp.RESULT_CODE);
    }

    private long reauthorize(int type) throws Exception {
        return site.peer.ask(Command.RE_AUTH, session, avp(285, type)).number(KnownAvp.RESULT_CODE);
    }
}
