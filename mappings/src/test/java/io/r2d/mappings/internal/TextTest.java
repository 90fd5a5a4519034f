package io.r2d.mappings.internal;

import static io.r2d.mappings.internal.Examples.ENGINE;
import static io.r2d.mappings.internal.Examples.LATIN;
import static io.r2d.mappings.internal.Examples.PAP;
import static io.r2d.mappings.internal.Examples.accept;
import static io.r2d.mappings.internal.Examples.access;
import static io.r2d.mappings.internal.Examples.accounting;
import static io.r2d.mappings.internal.Examples.answer;
import static io.r2d.mappings.internal.Examples.avp;
import static io.r2d.mappings.internal.Examples.context;
import static io.r2d.mappings.internal.Examples.granted;
import static io.r2d.mappings.internal.Examples.group;
import static io.r2d.mappings.internal.Examples.hex;
import static io.r2d.mappings.internal.Examples.login;
import static io.r2d.mappings.internal.Examples.only;
import static io.r2d.mappings.internal.Examples.optional;
import static io.r2d.mappings.internal.Examples.reasons;
import static io.r2d.mappings.internal.Note.Reason.CONVERTED;
import static io.r2d.mappings.internal.Note.Reason.ESCAPED;
import static io.r2d.mappings.internal.Note.Reason.LOST_RESTRICTION;
import static io.r2d.mappings.internal.Note.Reason.NAME_NOT_TEXT;
import static io.r2d.mappings.internal.Note.Reason.REPLACED;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.radius.internal.packet.Attribute;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class TextTest {
    private static final Attribute LATIN_NAME = Attribute.of(1, hex("6a f6 72 67"));

    @Test
    void aNameIsConvertedByTheClientsCharsetBothWays() {
        Draft draft = ENGINE.access(login(LATIN_NAME), LATIN);
        assertThat(only(draft, 1)).containsExactly(avp(1, hex("6a c3b6 72 67")));
        assertThat(reasons(draft.notes())).containsExactly(CONVERTED);
        assertThat(granted(ENGINE.reply(PAP, answer(2001, avp(1, hex("6a c3b6 72 67"))), LATIN)))
                .containsExactly(LATIN_NAME);
    }

    @Test
    void aLoginWhoseNameIsNotTextIsRefusedAndTheNoteNamesTheSetting() {
        assertThat(Note.refusalAmong(access(LATIN_NAME).notes()))
                .asString()
                .startsWith("User-Name refused")
                .contains("charset");
        assertThat(reasons(access(Attribute.of(79, hex("02 01 0007 01 6af6"))).notes()))
                .containsExactly(NAME_NOT_TEXT);
    }

    @Test
    void aRecordWhoseNameIsNotTextIsDeliveredEscaped() {
        Draft draft = accounting(Attribute.of(1, hex("61 5c f6")));
        assertThat(only(draft, 1)).containsExactly(avp(1, "a\\\\\\xf6"));
        assertThat(reasons(draft.notes())).containsExactly(ESCAPED);
    }

    @Test
    void bytesThatAreNotTextAreNeverConverted() {
        assertThat(ENGINE.access(login(Attribute.of(2, hex("e9")), Attribute.of(24, hex("ff00"))), LATIN)
                        .body())
                .endsWith(avp(2, hex("e9")), avp(24, hex("ff00")));
    }

    @Test
    void aLongMessageIsSplitBetweenCharacters() {
        assertThat(granted(accept(avp(18, "a".repeat(252) + "€b"))))
                .containsExactly(Attribute.of(18, "a".repeat(252)), Attribute.of(18, "€b"));
    }

    @Test
    void aMessageThatGrowsInTheClientsCharsetIsStillSplitBetweenCharacters() {
        Charset chinese = Charset.forName("GB18030");
        List<Attribute> pieces = granted(ENGINE.reply(PAP, answer(2001, avp(18, "ö".repeat(200))), context(chinese)));
        assertThat(pieces.stream()
                        .map(piece -> new String(piece.value(), chinese))
                        .collect(Collectors.joining()))
                .isEqualTo("ö".repeat(200));
    }

    @Test
    void aCharacterThatTheClientLacksIsReplacedInAMessageAndNoted() {
        Reply reply = ENGINE.reply(PAP, answer(2001, avp(18, "5 €")), LATIN);
        assertThat(granted(reply)).containsExactly(Attribute.of(18, "5 ?"));
        assertThat(reasons(reply.notes())).containsExactly(REPLACED);
    }

    @Test
    void aRestrictionThatTheClientsCharsetCannotSpellFailsClosed() {
        for (Avp avp : List.of(avp(11, "€"), avp(400, "€"), group(401, avp(67, "€")))) {
            assertThat(reasons(ENGINE.reply(PAP, answer(2001, optional(avp)), LATIN)
                            .notes()))
                    .containsExactly(LOST_RESTRICTION);
        }
    }
}
