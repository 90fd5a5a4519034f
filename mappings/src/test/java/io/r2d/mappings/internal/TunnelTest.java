package io.r2d.mappings.internal;

import static io.r2d.mappings.internal.Examples.ENGINE;
import static io.r2d.mappings.internal.Examples.LATIN;
import static io.r2d.mappings.internal.Examples.PAP;
import static io.r2d.mappings.internal.Examples.accept;
import static io.r2d.mappings.internal.Examples.access;
import static io.r2d.mappings.internal.Examples.answer;
import static io.r2d.mappings.internal.Examples.avp;
import static io.r2d.mappings.internal.Examples.granted;
import static io.r2d.mappings.internal.Examples.group;
import static io.r2d.mappings.internal.Examples.hex;
import static io.r2d.mappings.internal.Examples.login;
import static io.r2d.mappings.internal.Examples.only;
import static io.r2d.mappings.internal.Examples.optional;
import static io.r2d.mappings.internal.Examples.reasons;
import static io.r2d.mappings.internal.Note.Reason.INCOMPLETE_TUNNEL;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.radius.internal.packet.Attribute;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

/** RFC 2868 section 3 and RFC 4005 section 7. */
class TunnelTest {
    @Test
    void tagZeroAndNoTagAreOneGroupWhoseMissingMembersAreNotInvented() {
        Draft draft = access(Attribute.of(64, 13), Attribute.of(65, 6), Attribute.of(81, "5"));
        assertThat(only(draft, 401)).containsExactly(optional(group(401, avp(64, 13), avp(65, 6), avp(81, "5"))));
        assertThat(reasons(draft.notes())).containsExactly(INCOMPLETE_TUNNEL);
    }

    @Test
    void eachTagBecomesAGroupWithoutTags() {
        Draft draft = access(
                Attribute.of(64, hex("02 000001")),
                Attribute.of(64, hex("01 000003")),
                Attribute.of(65, hex("01 000001")),
                Attribute.of(66, "\1lac"),
                Attribute.of(67, "\1lns"),
                Attribute.of(69, "\1pw"));
        assertThat(only(draft, 401))
                .containsExactly(
                        group(401, avp(64, 3), avp(65, 1), avp(66, "lac"), avp(67, "lns"), avp(69, "pw")),
                        optional(group(401, avp(64, 1))));
    }

    @Test
    void aLoneGroupIsUntaggedAndSoAreMembersOutsideAnyGroup() {
        Avp[] vlan = {avp(64, 13), avp(65, 6), avp(81, "5")};
        List<Attribute> expected = List.of(
                Attribute.of(64, hex("00 00000d")), Attribute.of(65, hex("00 000006")), Attribute.of(81, hex("35")));
        assertThat(granted(accept(group(401, vlan)))).isEqualTo(expected);
        assertThat(granted(accept(vlan))).isEqualTo(expected);
    }

    @Test
    void aPasswordAndAValueThatLooksLikeATagGetTagZero() {
        assertThat(granted(accept(group(401, avp(69, "pw"), avp(81, hex("05"))))))
                .containsExactly(Attribute.of(69, "\0pw"), Attribute.of(81, hex("00 05")));
    }

    @Test
    void severalGroupsAreTaggedFromOne() {
        assertThat(granted(accept(group(401, avp(64, 3), avp(67, "a")), group(401, avp(64, 3), avp(67, "b")))))
                .containsExactly(
                        Attribute.of(64, hex("01 000003")),
                        Attribute.of(67, "\1a"),
                        Attribute.of(64, hex("02 000003")),
                        Attribute.of(67, "\2b"));
    }

    @Test
    void thereAreTagsFor31Groups() {
        Avp tunnel = group(401, avp(64, 3));
        assertThat(granted(accept(Collections.nCopies(31, tunnel).toArray(Avp[]::new))))
                .endsWith(Attribute.of(64, hex("1f 000003")));
        assertThat(accept(Collections.nCopies(32, tunnel).toArray(Avp[]::new)).verdict())
                .isEqualTo(Verdict.FAILED_CLOSED);
    }

    @Test
    void aMemberThatIsRepeatedUnchangedIsSentOnce() {
        assertThat(granted(accept(group(401, avp(81, "5"), avp(81, "5"))))).containsExactly(Attribute.of(81, "5"));
    }

    @Test
    void textMembersAreInTheClientsCharsetOnItsSide() {
        assertThat(only(ENGINE.access(login(Attribute.of(90, hex("01 6b f6"))), LATIN), 401))
                .containsExactly(optional(group(401, avp(90, hex("6b c3b6")))));
        assertThat(granted(ENGINE.reply(PAP, answer(2001, group(401, avp(90, hex("6b c3b6")))), LATIN)))
                .containsExactly(Attribute.of(90, hex("6b f6")));
    }
}
