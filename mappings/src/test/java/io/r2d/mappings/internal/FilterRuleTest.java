package io.r2d.mappings.internal;

import static io.r2d.mappings.internal.Examples.accept;
import static io.r2d.mappings.internal.Examples.accounting;
import static io.r2d.mappings.internal.Examples.avp;
import static io.r2d.mappings.internal.Examples.granted;
import static io.r2d.mappings.internal.Examples.optional;
import static io.r2d.mappings.internal.Note.Reason.NO_COUNTERPART;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.radius.internal.packet.Attribute;
import org.junit.jupiter.api.Test;

/** RFC 4849 sections 2 and 4. */
class FilterRuleTest {
    @Test
    void rulesAreCutAtNulsAndNotAtAttributeBorders() {
        Draft draft = accounting(
                Attribute.of(92, "permit in ip from any to any\0deny o"), Attribute.of(92, "ut ip from any to any\0"));
        assertThat(draft.body())
                .endsWith(
                        avp(408, 1), avp(400, "permit in ip from any to any"), avp(400, "deny out ip from any to any"));
    }

    @Test
    void rulesAreJoinedInOrderWithNulsAndSplitAt253Bytes() {
        assertThat(granted(accept(avp(400, "a".repeat(200)), avp(400, "b".repeat(100)))))
                .containsExactly(
                        Attribute.of(92, "a".repeat(200) + "\0" + "b".repeat(52)), Attribute.of(92, "b".repeat(48)));
    }

    @Test
    void anOptionalQosRuleIsLeftOut() {
        Reply reply = accept(optional(avp(407, "tag in ip from any to any")));
        assertThat(reply.verdict()).isEqualTo(Verdict.ACCEPTED);
        assertThat(reply.notes()).containsExactly(new Note(NO_COUNTERPART, "QoS-Filter-Rule"));
    }
}
