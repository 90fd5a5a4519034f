package io.r2d.mappings.internal;

import static io.r2d.mappings.internal.Examples.ENGINE;
import static io.r2d.mappings.internal.Examples.PLAIN;
import static io.r2d.mappings.internal.Examples.accounting;
import static io.r2d.mappings.internal.Examples.avp;
import static io.r2d.mappings.internal.Examples.hex;
import static io.r2d.mappings.internal.Examples.only;
import static io.r2d.mappings.internal.Examples.optional;
import static io.r2d.mappings.internal.Examples.reasons;
import static io.r2d.mappings.internal.Examples.record;
import static io.r2d.mappings.internal.Examples.utf8;
import static io.r2d.mappings.internal.Note.Reason.EMPTY;
import static io.r2d.mappings.internal.Note.Reason.NO_COUNTERPART;
import static io.r2d.mappings.internal.Note.Reason.REPEATED;
import static io.r2d.mappings.internal.Note.Reason.WRONG_SIZE;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.mappings.internal.rules.Rules;
import io.r2d.radius.internal.packet.Attribute;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccountingTest {
    @ParameterizedTest
    @CsvSource({"1,2", "3,3", "2,4", "7,1", "8,1", "9,1", "15,1"})
    void theStatusBecomesTheRecordType(long status, long type) {
        assertThat(ENGINE.accounting(record(Attribute.of(40, status)), PLAIN, 3, 7)
                        .body())
                .containsExactly(avp(480, type), avp(485, 7), avp(408, 1));
    }

    @Test
    void octetsAndGigawordsJoinUnsignedInEitherOrder() {
        Draft draft = accounting(
                Attribute.of(42, 0xfffffffeL),
                Attribute.of(52, 0x80000001L),
                Attribute.of(53, 2),
                Attribute.of(43, 3),
                Attribute.of(47, 0x80000000L),
                Attribute.of(48, 0));
        assertThat(draft.body())
                .endsWith(
                        avp(408, 1),
                        avp(363, hex("80000001 fffffffe")),
                        avp(364, hex("00000002 00000003")),
                        avp(365, hex("00000000 80000000")),
                        avp(366, hex("00000000 00000000")));
    }

    @Test
    void anAbsentCounterStaysAbsent() {
        assertThat(accounting(Attribute.of(52, 0), Attribute.of(53, 1)).body())
                .endsWith(avp(408, 1), avp(364, hex("00000001 00000000")));
    }

    @ParameterizedTest
    @CsvSource({"1,11,true,11", "18,28,true,28", "22,32,true,32", "23,33,false,1"})
    void aCauseIsRaisedByTenAndAnStrGetsOnlyAListedOne(long radius, long diameter, boolean mandatory, int inStr) {
        assertThat(only(accounting(Attribute.of(49, radius)), 295))
                .containsExactly(avp(295, diameter).withMandatory(mandatory));
        assertThat(TerminationCause.of(record(Attribute.of(49, radius)))).isEqualTo(inStr);
    }

    /** Diameter Time starts in 1900 and wraps on 2036-02-07 at 06:28:16 UTC (RFC 6733 section 4.3.1). */
    @ParameterizedTest
    @CsvSource({
        "1970-01-01T00:00:00Z,83aa7e80",
        "2036-02-07T06:28:15Z,ffffffff",
        "2036-02-07T06:28:16Z,00000000",
        "2038-01-19T03:14:08Z,03aa7e80"
    })
    void eventTimestampBecomesDiameterTime(Instant time, String expected) {
        assertThat(only(accounting(Attribute.of(55, time.getEpochSecond())), 55))
                .containsExactly(avp(55, hex(expected)));
    }

    @Test
    void microsoftsMethodAttributesBecomeStandardAvps() {
        assertThat(accounting(
                                Attribute.ofVendor(311, 24, hex("00000019")),
                                Attribute.ofVendor(311, 23, hex("00000005")))
                        .body())
                .endsWith(optional(avp(465, hex("00000000 00000019"))), avp(406, 5));
        assertThat(accounting(Attribute.ofVendor(311, 23, hex("00000009"))).body())
                .endsWith(optional(avp(406, 9)));
    }

    @Test
    void aFaultyAttributeIsLeftOutAndTheRestIsDelivered() {
        Draft draft = accounting(
                Attribute.of(5, hex("01")),
                Attribute.of(5, 1),
                Attribute.of(5, 2),
                Attribute.of(31, ""),
                Attribute.of(241, "x"),
                Attribute.of(200, "unlisted"));
        assertThat(draft.body()).endsWith(avp(408, 1), avp(5, 1), optional(avp(200, "unlisted")));
        assertThat(reasons(draft.notes())).containsExactly(WRONG_SIZE, REPEATED, EMPTY, NO_COUNTERPART);
    }

    @Test
    void anStrHasTheCauseTheUserAndTheServersClasses() {
        Draft draft = Engine.termination(5, 11, "ann", List.of(utf8("gold")), Rules.NONE);
        assertThat(draft.command().code()).isEqualTo(275);
        assertThat(draft.application()).isEqualTo(5);
        assertThat(draft.body()).containsExactly(avp(295, 11), avp(1, "ann"), avp(25, "gold"), optional(avp(408, 1)));
    }
}
