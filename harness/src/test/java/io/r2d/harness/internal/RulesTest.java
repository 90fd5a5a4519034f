package io.r2d.harness.internal;

import static io.r2d.harness.internal.Junction.avp;
import static io.r2d.harness.internal.Junction.number;
import static io.r2d.harness.internal.Junction.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rules on the other ways through the gateway: proxied, from a Diameter NAS, and pushed. */
class RulesTest {
    private static final String STRIP = "{when: request, rewrite: User-Name, replace: '@.*', with: ''}";
    private static final String FOR_PEERS = "match: {from: diameter, realm: users.example}, to: first";

    @TempDir
    Path folder;

    private Junction site;

    @AfterEach
    void close() {
        site.close();
    }

    @Test
    void aProxyChangesRequestsAndRepliesAndFailsClosed() throws Exception {
        start("match: {realm: users.example}, to: first", STRIP, "{when: accept, rename: Filter-Id, to: Idle-Timeout}");
        Attribute user = text(1, "ann@users.example");
        site.first.replies(Code.ACCESS_ACCEPT, text(11, "600"));
        assertThat(site.logIn(user, text(2, "pw")).attributes()).containsExactly(number(28, 600));
        assertThat(site.first.last().attributes())
                .contains(text(1, "ann"), text(2, "pw"))
                .doesNotContain(user);

        site.first.replies(Code.ACCESS_ACCEPT, text(11, "gold"));
        assertThat(site.logIn(user, text(2, "other")).code()).isEqualTo(Code.ACCESS_REJECT);

        site.first.script = RadiusBox::agree;
        assertThat(site.account(number(40, 1), user).code()).isEqualTo(Code.ACCOUNTING_RESPONSE);
        assertThat(site.first.last().attributes()).contains(text(1, "ann")).doesNotContain(user);
    }

    @Test
    void aDiameterNasKeepsItsWholeNameWhileTheServerUsesTheShortOne() throws Exception {
        start(FOR_PEERS, STRIP);
        assertThat(logIn().avps()).contains(avp(268, 2001));
        assertThat(site.first.last().attributes())
                .filteredOn(attribute -> attribute.is(1))
                .containsExactly(text(1, "ann"));

        assertThat(site.peer.ask(Command.AA, "s1", avp(274, 2)).avps()).contains(avp(268, 2001));
        assertThat(site.first.last().attributes()).contains(text(1, "ann"), number(6, 17));
        assertThat(site.peer
                        .ask(Command.AA, "s1", avp(274, 2), avp(1, "ann@other.example"))
                        .avps())
                .contains(avp(268, 5003));

        assertThat(site.first
                        .ask(site.gateway.coaAddress(), Code.DISCONNECT_REQUEST, text(1, "ann"))
                        .code())
                .isEqualTo(Code.DISCONNECT_ACK);
        assertThat(site.peer.awaited(Command.ABORT_SESSION).avps()).contains(avp(1, "ann@users.example"));
    }

    @Test
    void aDiameterNasHasItsUnknownAvpsCarriedBothWays() throws Exception {
        start(
                FOR_PEERS,
                "{when: auth, rename: AVP-9000, to: Operator-NAS-Identifier}",
                "{when: accept, copy: Filter-Id, to: AVP-9001}");
        site.first.replies(Code.ACCESS_ACCEPT, text(11, "gold"));
        assertThat(logIn(avp(9000, "ap")).avps())
                .containsOnlyOnce(avp(268, 2001), avp(9001, "gold").withMandatory(false));
        assertThat(site.first.last().attributes()).contains(text(241, "\10ap"));
        assertThat(logIn(avp(9002, "unknown")).avps()).contains(avp(268, 5001));
        assertThat(logIn(avp(9000, "x".repeat(253))).avps()).contains(avp(268, 5012));
    }

    @Test
    void aDiameterNasGetsTheMappedResultAndNoSessionWithIt() throws Exception {
        start(FOR_PEERS, "{when: answer, map: Reply-Message, to: Result-Code, values: {barred: 5003}}");
        for (Code code : List.of(Code.ACCESS_REJECT, Code.ACCESS_ACCEPT)) {
            site.first.replies(code, text(18, "barred"));
            assertThat(logIn().all(KnownAvp.RESULT_CODE)).containsExactly(avp(268, 5003));
            assertThat(site.gateway.guests()).isZero();
        }
    }

    @Test
    void aPushFollowsTheRulesBothWays() throws Exception {
        start("to: peer.example.net", STRIP, "{when: accept, rename: AVP-9000, to: Mikrotik-Rate-Limit}");
        site.coa += ", mode: push";
        site.reload();
        site.logIn(text(1, "ann@users.example"), text(2, "pw"), text(44, "1"));
        site.peer.answers(Result.SUCCESS, avp(9000, "1M/2M"));
        site.peer.ask(Command.RE_AUTH, site.peer.awaited(Command.AA).text(KnownAvp.SESSION_ID), avp(285, 0));

        assertThat(site.nas.awaited(Code.COA_REQUEST).attributes())
                .contains(text(1, "ann@users.example"), Attribute.ofVendor(14988, 8, "1M/2M".getBytes(UTF_8)));
        assertThat(site.peer.all(Command.AA).get(1).avps()).contains(avp(1, "ann"), avp(274, 2));
    }

    private void start(String route, String... rules) throws Exception {
        site = new Junction(folder, "{" + route + ", rules: [" + String.join(", ", rules) + "]}");
    }

    private Message logIn(Avp... more) throws Exception {
        Stream<Avp> login = Stream.of(avp(274, 3), avp(1, "ann@users.example"), avp(2, "pw"));
        return site.peer.ask(
                Command.AA, "s1", Stream.concat(login, Stream.of(more)).toArray(Avp[]::new));
    }
}
