package io.r2d.mappings.internal;

import static io.r2d.mappings.internal.Examples.EAP;
import static io.r2d.mappings.internal.Examples.SESSION;
import static io.r2d.mappings.internal.Examples.access;
import static io.r2d.mappings.internal.Examples.accounting;
import static io.r2d.mappings.internal.Examples.avp;
import static io.r2d.mappings.internal.Examples.counting;
import static io.r2d.mappings.internal.Examples.group;
import static io.r2d.mappings.internal.Examples.hex;
import static io.r2d.mappings.internal.Examples.only;
import static io.r2d.mappings.internal.Examples.reasons;
import static io.r2d.mappings.internal.Note.Reason.DAMAGED_CREDENTIAL;
import static io.r2d.mappings.internal.Note.Reason.NOT_ALLOWED;
import static io.r2d.mappings.internal.Note.Reason.TWO_CREDENTIALS;
import static io.r2d.mappings.internal.Note.Reason.UNPARSABLE;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.Message;
import io.r2d.radius.internal.packet.Attribute;
import java.util.List;
import org.junit.jupiter.api.Test;

class CredentialsTest {
    private static final Attribute PASSWORD = Attribute.of(2, hex("41 e9 42"));
    private static final Attribute CHAP = Attribute.of(3, counting(100, 117));

    @Test
    void papBecomesAnAarWithThePasswordsOwnBytes() {
        Draft draft = access(Attribute.of(1, "ann"), PASSWORD);
        Message request = draft.address(
                SESSION, Origin.gateway(new Identity("gw.example.org", "example.org")), "example.net", "");
        assertThat(request.flags()).isEqualTo(0xc0);
        assertThat(request.commandCode()).isEqualTo(265);
        assertThat(request.application()).isEqualTo(1);
        assertThat(request.avps())
                .containsExactly(
                        avp(263, SESSION),
                        avp(258, 1),
                        avp(264, "gw.example.org"),
                        avp(296, "example.org"),
                        avp(283, "example.net"),
                        avp(274, 3),
                        avp(408, 1),
                        avp(1, "ann"),
                        avp(2, hex("41 e9 42")));
        assertThat(draft.notes()).isEmpty();
    }

    @Test
    void aRequestInTheNameOfTheNasShowsItsRoute() {
        Origin origin = Origin.nas("nas1.example.com", new Identity("gw.example.org", "example.org"));
        assertThat(access(PASSWORD)
                        .address(SESSION, origin, "example.net", "aaa.example.net")
                        .avps())
                .contains(avp(264, "nas1.example.com"), avp(296, "example.com"), avp(293, "aaa.example.net"))
                .endsWith(group(284, avp(280, "gw.example.org"), avp(33, "r2d")), avp(282, "nas1.example.com"));
    }

    @Test
    void chapTakesItsChallengeFromTheAttributeOrElseTheAuthenticator() {
        assertThat(access(CHAP).body())
                .endsWith(
                        group(402, avp(403, 5), avp(404, hex("64")), avp(405, counting(101, 117))),
                        avp(60, counting(0, 16)));
        assertThat(only(access(CHAP, Attribute.of(60, "challenge")), 60)).containsExactly(avp(60, "challenge"));
        assertThat(only(access(CHAP, Attribute.of(60, "")), 60)).containsExactly(avp(60, counting(0, 16)));
    }

    @Test
    void msChapAndANameAloneAreLeftToTheServer() {
        Draft msChap =
                access(Attribute.ofVendor(311, 11, counting(0, 16)), Attribute.ofVendor(311, 25, counting(0, 50)));
        assertThat(msChap.body())
                .endsWith(new Avp(311, 11, false, counting(0, 16)), new Avp(311, 25, false, counting(0, 50)));
        assertThat(msChap.notes()).isEmpty();
        assertThat(access(Attribute.of(1, "00005e005301")).notes()).isEmpty();
    }

    @Test
    void anyTwoCredentialsAreRefused() {
        List<Attribute> kinds = List.of(
                PASSWORD,
                CHAP,
                Attribute.of(70, counting(0, 16)),
                EAP.attributes().get(0));
        for (Attribute first : kinds) {
            for (Attribute second : kinds) {
                if (!first.is(79) || !second.is(79)) {
                    assertThat(reasons(access(first, second).notes())).contains(TWO_CREDENTIALS);
                }
            }
        }
    }

    @Test
    void aDamagedCredentialNeverLeavesALoginByNameAlone() {
        Attribute microsoft = Attribute.of(26, hex("00000137 19 34 0102")).asOpaque();
        for (Attribute damaged : List.of(PASSWORD.asOpaque(), Attribute.of(3, counting(0, 16)), microsoft)) {
            assertThat(reasons(access(Attribute.of(1, "ann"), damaged).notes())).contains(DAMAGED_CREDENTIAL);
        }
        assertThat(reasons(access(PASSWORD, microsoft).notes())).containsExactly(UNPARSABLE);
        assertThat(reasons(access(Attribute.ofVendor(311, 25, counting(0, 50)), microsoft)
                        .notes()))
                .containsExactly(UNPARSABLE);
    }

    @Test
    void authorizeOnlyAsksForAuthorizationAlone() {
        assertThat(only(access(Attribute.of(6, 17)), 274)).containsExactly(avp(274, 2));
    }

    @Test
    void aRecordNeverCarriesACredential() {
        Draft draft = accounting(
                PASSWORD, CHAP, Attribute.of(69, hex("00 41")), Attribute.ofVendor(311, 17, counting(0, 32)));
        assertThat(draft.body()).extracting(Avp::code).containsExactly(480, 485, 408);
        assertThat(reasons(draft.notes())).hasSize(4).containsOnly(NOT_ALLOWED);
    }
}
