package io.r2d.mappings.internal;

import static io.r2d.mappings.internal.Examples.PAP;
import static io.r2d.mappings.internal.Examples.accept;
import static io.r2d.mappings.internal.Examples.avp;
import static io.r2d.mappings.internal.Examples.granted;
import static io.r2d.mappings.internal.Examples.group;
import static io.r2d.mappings.internal.Examples.hex;
import static io.r2d.mappings.internal.Examples.login;
import static io.r2d.mappings.internal.Examples.optional;
import static io.r2d.mappings.internal.Examples.reply;
import static io.r2d.mappings.internal.Note.Reason.LOST_RESTRICTION;
import static io.r2d.mappings.internal.Note.Reason.MANDATORY_AVP;
import static io.r2d.mappings.internal.Note.Reason.REPLY_TOO_LONG;
import static io.r2d.mappings.internal.Note.Reason.TOO_MUCH_STATE;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FailClosedTest {
    static Stream<Arguments> losses() {
        return Stream.of(
                loss("an unknown AVP", MANDATORY_AVP, avp(9999, 1)),
                loss("an extended type", MANDATORY_AVP, avp(241, 1)),
                loss("a QoS rule", MANDATORY_AVP, avp(407, "meter")),
                loss("service only with accounting", MANDATORY_AVP, avp(483, 1)),
                loss("a vendor code above 255", MANDATORY_AVP, new Avp(10415, 1430, true, new byte[4])),
                loss("an unknown empty vendor AVP", MANDATORY_AVP, new Avp(10415, 1430, true, new byte[0])),
                loss("a VSA of 248 bytes", MANDATORY_AVP, new Avp(9, 1, true, new byte[248])),
                loss("a short address", MANDATORY_AVP, avp(8, hex("c000"))),
                loss("an unknown tunnel member", MANDATORY_AVP, group(401, avp(9999, 1))),
                loss("a long Filter-Id", LOST_RESTRICTION, optional(avp(11, "f".repeat(254)))),
                loss("a long pool name", LOST_RESTRICTION, optional(avp(171, "p".repeat(254)))),
                loss("a short login host", LOST_RESTRICTION, optional(avp(14, hex("c000")))),
                loss("an empty Idle-Timeout", LOST_RESTRICTION, optional(avp(28, ""))),
                loss("two idle time-outs", LOST_RESTRICTION, avp(28, 600), avp(28, 60)),
                loss("a short Session-Timeout", LOST_RESTRICTION, optional(avp(27, hex("3c")))),
                loss("a long lifetime", LOST_RESTRICTION, optional(avp(291, new byte[8]))),
                loss("a rule with a NUL", LOST_RESTRICTION, optional(avp(400, "deny\0permit"))),
                loss("a tunnel that is no group", LOST_RESTRICTION, optional(avp(401, hex("ff")))),
                loss("a tunnel type above 24 bits", LOST_RESTRICTION, group(401, avp(64, 1 << 24))),
                loss("an empty tunnel type", LOST_RESTRICTION, group(401, avp(64, ""))),
                loss("two VLANs in a group", LOST_RESTRICTION, group(401, avp(81, "5"), avp(81, "6"))),
                loss("a long tunnel password", LOST_RESTRICTION, group(401, avp(69, new byte[240]))),
                loss("too many rules", REPLY_TOO_LONG, optional(avp(400, "r".repeat(4096)))),
                loss("too much to remember", TOO_MUCH_STATE, avp(24, new byte[2048]), avp(25, new byte[2049])));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("losses")
    void whatCannotBeCarriedTurnsASuccessIntoAnEmptyReject(String name, Note.Reason reason, Avp[] avps) {
        Reply reply = accept(avps);
        assertThat(reply.verdict()).isEqualTo(Verdict.FAILED_CLOSED);
        assertThat(reply.packet().code()).isEqualTo(Code.ACCESS_REJECT);
        assertThat(reply.packet().attributes()).isEmpty();
        assertThat(Note.refusalAmong(reply.notes()).reason()).isEqualTo(reason);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("losses")
    void aRejectionStaysARejection(String name, Note.Reason reason, Avp[] avps) {
        assertThat(reply(PAP, 4001, avps).verdict()).isEqualTo(Verdict.REJECTED);
    }

    @Test
    void whatLosesNothingDoesNotFailClosed() {
        Reply reply = accept(
                optional(avp(9999, 1)), avp(28, 60), avp(28, 60), avp(483, 2), avp(278, 1), avp(5, 1), avp(11, ""));
        assertThat(reply.verdict()).isEqualTo(Verdict.ACCEPTED);
        assertThat(granted(reply)).containsExactly(Attribute.of(28, 60));
    }

    @Test
    void theLimitCountsProxyStateAndMessageAuthenticatorToTheByte() {
        // 4096 - header 20 - Message-Authenticator 18 - Proxy-State 12 - Class 29 = 4017 = 3985 + 16 headers of 2
        Packet request = login(Attribute.of(33, new byte[10]));
        assertThat(reply(request, 2001, avp(400, "r".repeat(3985))).verdict()).isEqualTo(Verdict.ACCEPTED);
        assertThat(reply(request, 2001, avp(400, "r".repeat(3986))).verdict()).isEqualTo(Verdict.FAILED_CLOSED);
    }

    private static Arguments loss(String name, Note.Reason reason, Avp... avps) {
        return Arguments.of(name, reason, avps);
    }
}
