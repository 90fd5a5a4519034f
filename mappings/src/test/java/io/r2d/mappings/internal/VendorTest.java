package io.r2d.mappings.internal;

import static io.r2d.mappings.internal.Examples.DICTIONARY;
import static io.r2d.mappings.internal.Examples.PAP;
import static io.r2d.mappings.internal.Examples.accept;
import static io.r2d.mappings.internal.Examples.access;
import static io.r2d.mappings.internal.Examples.avp;
import static io.r2d.mappings.internal.Examples.granted;
import static io.r2d.mappings.internal.Examples.hex;
import static io.r2d.mappings.internal.Examples.reasons;
import static io.r2d.mappings.internal.Examples.reply;
import static io.r2d.mappings.internal.Examples.utf8;
import static io.r2d.mappings.internal.Note.Reason.NO_COUNTERPART;
import static io.r2d.mappings.internal.Note.Reason.TOO_LONG;
import static io.r2d.mappings.internal.Note.Reason.UNPARSABLE;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.radius.internal.dictionary.Packing;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Secret;
import java.util.List;
import org.junit.jupiter.api.Test;

/** RFC 4005 section 9.6. */
class VendorTest {
    @Test
    void eachSubAttributeBecomesAnAvpWithMClearInOrder() {
        List<Attribute> plain = new Packing(DICTIONARY)
                .unpack(
                        List.of(
                                Attribute.of(26, hex("00000009 01 03 61 01 03 62")),
                                Attribute.of(26, hex("00000009 01 09 61")),
                                Attribute.of(26, hex("00001fe4 0102 0005 63"))),
                        Secret.of("s"),
                        new byte[16]);
        Draft draft = access(plain.toArray(Attribute[]::new));
        assertThat(draft.body())
                .containsExactly(
                        avp(274, 3),
                        avp(408, 1),
                        new Avp(9, 1, false, utf8("a")),
                        new Avp(9, 1, false, utf8("b")),
                        new Avp(8164, 258, false, utf8("c")));
        assertThat(draft.notes()).containsExactly(new Note(UNPARSABLE, "Vendor-Specific"));
    }

    @Test
    void anAvpOfUpTo247BytesBecomesAVsa() {
        assertThat(granted(accept(new Avp(9, 1, true, new byte[247]))))
                .containsExactly(Attribute.ofVendor(9, 1, new byte[247]));
    }

    @Test
    void anOptionalAvpThatDoesNotFitIsLeftOutWithItsReason() {
        Reply reply = accept(new Avp(9, 1, false, new byte[248]), new Avp(9, 256, false, new byte[1]));
        assertThat(reply.verdict()).isEqualTo(Verdict.ACCEPTED);
        assertThat(granted(reply)).isEmpty();
        assertThat(reasons(reply.notes())).containsExactly(TOO_LONG, NO_COUNTERPART);
    }

    @Test
    void aCodeAbove255IsCarriedWhereTheVendorsLayoutHasRoom() {
        assertThat(granted(accept(new Avp(8164, 258, true, utf8("c")))))
                .containsExactly(Attribute.ofVendor(8164, 258, utf8("c")));
    }

    @Test
    void aVendorsCodeIsNeverTakenForTheStandardOne() {
        assertThat(reply(PAP, -1, new Avp(9, 268, false, hex("000007d1"))).verdict())
                .isEqualTo(Verdict.REJECTED);
        assertThat(access(Attribute.ofVendor(9, 79, utf8("x"))).application()).isEqualTo(1);
    }

    @Test
    void aRejectCarriesMsChapErrorAndNoOtherVsa() {
        assertThat(granted(reply(PAP, 4001, new Avp(9, 1, true, utf8("a")), new Avp(311, 2, false, utf8("\1E=691")))))
                .containsExactly(Attribute.ofVendor(311, 2, utf8("\1E=691")));
    }
}
