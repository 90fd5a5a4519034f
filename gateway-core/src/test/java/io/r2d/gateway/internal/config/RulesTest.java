package io.r2d.gateway.internal.config;

import static io.r2d.gateway.internal.config.Ruled.EAP;
import static io.r2d.gateway.internal.config.Ruled.PAP;
import static io.r2d.gateway.internal.config.Ruled.answer;
import static io.r2d.gateway.internal.config.Ruled.avp;
import static io.r2d.gateway.internal.config.Ruled.group;
import static io.r2d.gateway.internal.config.Ruled.hex;
import static io.r2d.gateway.internal.config.Ruled.login;
import static io.r2d.gateway.internal.config.Ruled.vendor;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.gateway.internal.DryRun;
import io.r2d.gateway.internal.observe.Story;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.mappings.internal.Draft;
import io.r2d.mappings.internal.Engine;
import io.r2d.mappings.internal.Note;
import io.r2d.mappings.internal.Note.Reason;
import io.r2d.mappings.internal.Reply;
import io.r2d.mappings.internal.Verdict;
import io.r2d.mappings.internal.rules.Rules;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RulesTest {
    private static final Avp UP = avp(10415, 516, 1000);
    private static final Avp DOWN = avp(10415, 515, 8000);
    private static final String RATE = "when: accept, set: Mikrotik-Rate-Limit, value: '{AMBR/Up}/{AMBR/Down}'";
    private static final String STRIP = "when: request, rewrite: User-Name, replace: '@[^@]*$', with: ''";

    @Test
    void aGroupWhoseMandatoryMembersAreAllReadNoLongerFailsClosed() throws Exception {
        Avp unknown = avp(10415, 999, 1);
        assertThat(Ruled.by(RATE)
                        .accept(group(10415, 1435, UP, DOWN, unknown.withMandatory(false)))
                        .packet()
                        .attributes())
                .containsExactly(vendor(14988, 8, "1000/8000"));
        assertThat(Ruled.by(RATE).accept(group(10415, 1435, UP, DOWN, unknown)).verdict())
                .isEqualTo(Verdict.FAILED_CLOSED);
    }

    @Test
    void aMandatoryAvpThatIsOnlyDeclaredFailsClosed() throws Exception {
        assertThat(Ruled.by(RATE).accept(UP).verdict()).isEqualTo(Verdict.FAILED_CLOSED);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"drop: Up", "optional: AVP-10415.516", "copy: Up, to: Port-Limit", "rename: Up, to: Port-Limit"})
    void aMandatoryAvpThatARuleDealsWithIsAccepted(String rule) throws Exception {
        assertThat(Ruled.by("when: accept, " + rule).accept(UP).verdict()).isEqualTo(Verdict.ACCEPTED);
    }

    @Test
    void anAcceptFailsClosedWhenItsRestrictionCannotBeMade() throws Exception {
        Avp misshapen = new Avp(10415, 515, false, new byte[3]);
        for (Avp ambr : List.of(group(10415, 1435, UP), group(10415, 1435, UP, misshapen), avp(10415, 1435, 7))) {
            Reply reply = Ruled.by(RATE).accept(ambr.withMandatory(false));
            assertThat(reply.packet().code()).isEqualTo(Code.ACCESS_REJECT);
            assertThat(reply.notes())
                    .contains(new Note(Reason.RULE_FAILED, "routes[0].rules[0] (set Mikrotik-Rate-Limit)"));
        }
        assertThat(Ruled.by(RATE).accept().packet())
                .extracting(Packet::code, Packet::attributes)
                .containsExactly(Code.ACCESS_ACCEPT, List.of());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "copy: Label, to: Filter-Id",
                "copy: Label, to: Cisco-AVPair",
                "copy: Label, to: Attr-241.8",
                "copy: Label, to: Idle-Timeout",
                "map: Label, to: Filter-Id, values: {gold: fast}",
                "rewrite: Label, to: Filter-Id, replace: gold, with: fast",
                "add: Framed-Pool, value: second",
                "rewrite: Framed-Pool, replace: '.*', with: ''",
                "set: Label, value: uncarried",
                "rewrite: Label, to: Attr-245.1, replace: x, with: '{0}{0}{0}{0}{0}{0}{0}{0}{0}{0}{0}{0}{0}{0}{0}{0}'"
            })
    void whatDoesNotFitFailsClosed(String rule) throws Exception {
        Reply reply = Ruled.by("when: accept, " + rule)
                .accept(avp(2001, "x".repeat(254)).withMandatory(false), avp(88, "first"));
        assertThat(reply.verdict()).isEqualTo(Verdict.FAILED_CLOSED);
    }

    @Test
    void aFailingRuleRefusesALoginButNeverARecord() throws Exception {
        Ruled ruled = Ruled.by("when: request, rename: NAS-Identifier, to: Up");
        assertThat(Note.refusalAmong(ruled.access(Attribute.of(32, "ap")).notes()))
                .isNotNull();
        Draft record = ruled.record(Attribute.of(32, "ap"));
        assertThat(record.notes()).extracting(Note::reason).containsExactly(Reason.RULE_SKIPPED);
        assertThat(record.body()).contains(avp(32, "ap"));
    }

    @Test
    void aDamagedSourceFailsItsRuleAndDoesNotCountAsAbsent() throws Exception {
        Rules rules = Ruled.by("when: accept, copy: Framed-MTU, to: Up").rules;
        Packet misshapen = Packet.of(Code.ACCESS_ACCEPT, List.of(Attribute.of(12, new byte[3])));
        Message request = Message.request(Command.AA, 1, List.of());
        Engine engine = new Engine(RadiusDictionary.builtIn());
        assertThat(engine.ruling(request, misshapen).result()).isEqualTo(Result.SUCCESS);
        assertThat(engine.ruling(request, misshapen, rules).result()).isEqualTo(Result.UNABLE_TO_COMPLY);

        List<Note> notes = new ArrayList<>();
        Packet unfinished =
                Packet.of(Code.ACCESS_ACCEPT, List.of(vendor(24757, 99, "a").asOpaque()));
        Ruled.proxy("when: accept, copy: Attr-26.24757.99, to: Filter-Id").proxied(unfinished, notes);
        assertThat(notes).extracting(Note::reason).containsExactly(Reason.RULE_FAILED);
    }

    @Test
    void rulesRunInOrderAndADefaultYields() throws Exception {
        Ruled ruled = Ruled.by(
                "when: accept, default: AMBR/Up, value: 0", "when: accept, default: AMBR/Down, value: 0", RATE);
        assertThat(ruled.accept(group(10415, 1435, DOWN)).packet().attributes())
                .containsExactly(vendor(14988, 8, "0/8000"));
    }

    @Test
    void everyValueOfARepeatedSourceGivesAResult() throws Exception {
        Ruled ruled = Ruled.by(
                "when: accept, add: Cisco-AVPair, value: '{{{Framed-Pool}}={Filter-Id}'",
                "when: accept, drop: [Filter-Id, Framed-Pool]");
        assertThat(ruled.accept(avp(11, "a"), avp(88, "p"), avp(11, "b"))
                        .packet()
                        .attributes())
                .containsExactly(vendor(9, 1, "{p}=a"), vendor(9, 1, "{p}=b"));
    }

    @Test
    void attributesBecomeAvpsOfOtherTypesAndEnterGroups() throws Exception {
        Draft draft = Ruled.by(
                        "when: auth, rename: NAS-Port, to: AMBR/Up",
                        "when: auth, map: NAS-Port-Type, to: RAT-Type, values: {Wireless-802.11: WLAN}, otherwise: NONE",
                        "when: auth, copy: NAS-IP-Address, to: Gate",
                        "when: auth, set: Seen, value: 0",
                        "when: auth, optional: NAS-IP-Address",
                        "when: auth, mandatory: Gate",
                        "when: acct, drop: NAS-Port-Type")
                .access(Attribute.of(5, 1000), Attribute.of(61, 15), Attribute.of(4, hex("c0000201")));
        assertThat(draft.body().subList(2, draft.body().size()))
                .containsExactly(
                        avp(0, 61, 15),
                        new Avp(0, 4, false, hex("c0000201")),
                        group(10415, 1435, UP),
                        new Avp(10415, 1032, false, hex("ffffffff")),
                        new Avp(0, 2000, true, hex("0001 c0000201")),
                        avp(0, 2002, 2_208_988_800L).withMandatory(false));
        assertThat(draft.notes()).extracting(Note::reason).hasSize(6).containsOnly(Reason.RULE);
    }

    @Test
    void oneAvPairIsPickedAmongSeveralAndThoseWithKeysAreInvisible() throws Exception {
        Draft draft = Ruled.by(
                        "when: request, rename: Cisco-AVPair, matching: '^mac=', to: Calling-Station-Id",
                        "when: request, rewrite: Calling-Station-Id, replace: '^mac=|\\.', with: ''",
                        "when: request, rename: Cisco-AVPair, to: Label")
                .access(vendor(9, 1, "psk=hunter2"), vendor(9, 1, "mac=00.5e.01"), vendor(9, 1, "a=b"));
        assertThat(draft.body().subList(2, draft.body().size()))
                .containsExactly(
                        new Avp(9, 1, false, "psk=hunter2".getBytes(UTF_8)),
                        avp(31, "005e01"),
                        avp(2001, "a=b").withMandatory(false));
    }

    @Test
    void anExpressionThatMatchesNothingAtTheEndReplacesOnce() throws Exception {
        Ruled ruled = Ruled.by("when: auth, rewrite: User-Name, replace: '(.*)', with: '{1}@example.net'");
        assertThat(ruled.access(Attribute.of(1, "jö\n😀")).body()).contains(avp(1, "jö\n😀@example.net"));
    }

    @Test
    void aNameFromTheEapIdentityIsRewrittenToo() throws Exception {
        assertThat(Ruled.by(STRIP)
                        .access(Attribute.of(79, hex("02 07 0008 01 614062")))
                        .body())
                .contains(avp(1, "a"));
    }

    @Test
    void tunnelAttributesAreFoundInTheirGroupsOrAlone() throws Exception {
        Ruled ruled = Ruled.by("when: accept, map: Tunnel-Private-Group-Id, values: {staff: '10'}");
        for (Reply reply : List.of(
                ruled.accept(group(0, 401, avp(0, 64, 13), avp(81, "staff"))),
                ruled.accept(avp(0, 64, 13), avp(81, "staff")))) {
            assertThat(reply.packet().attributes()).containsExactly(Attribute.of(64, 13), Attribute.of(81, "10"));
        }
    }

    @Test
    void resultCodesAreMappedToTextOrToFailures() throws Exception {
        Ruled ruled = Ruled.by(
                "when: reject, map: Result-Code, to: Reply-Message, values: {5003: No credit}",
                "when: accept, map: Result-Code, values: {2002: 5003}");
        assertThat(ruled.reply(PAP, answer(5003)).packet().attributes()).containsExactly(Attribute.of(18, "No credit"));
        assertThat(ruled.reply(EAP, answer(5003)).packet().has(18)).isFalse();
        assertThat(ruled.reply(PAP, answer(4001)).verdict()).isEqualTo(Verdict.REJECTED);
        assertThat(ruled.reply(PAP, answer(2002)).verdict()).isEqualTo(Verdict.FAILED_CLOSED);
        assertThat(ruled.accept().verdict()).isEqualTo(Verdict.ACCEPTED);
    }

    @Test
    void extendedAttributesCrossOnlyByARule() throws Exception {
        Ruled ruled = Ruled.by(
                "when: auth, rename: Operator-NAS-Identifier, to: Label",
                "when: accept, rename: Label, to: Attr-241.26.1.4");
        Draft draft = ruled.access(Attribute.of(241, hex("08 6170")), Attribute.of(241, hex("09 01")));
        assertThat(draft.body().subList(2, draft.body().size()))
                .containsExactly(avp(2001, "ap").withMandatory(false));
        assertThat(draft.notes()).extracting(Note::reason).containsExactly(Reason.NO_COUNTERPART, Reason.RULE);
        // RFC 6929 section 9.1: f1 0c 1a 00 00 00 01 04 74 65 73 74
        assertThat(ruled.accept(avp(2001, "test")).packet().attributes())
                .containsExactly(Attribute.of(241, hex("1a 00000001 04 74657374")));
    }

    @Test
    void aLongExtendedVendorAttributeIsSplitAndJoined() throws Exception {
        Ruled ruled = Ruled.by(
                "when: accept, rename: Label, to: Attr-245.26.1.6", "when: auth, rename: Attr-245.26.1.6, to: Label");
        // RFC 6929 section 2.2: 251 bytes in a fragment, and only the first names the vendor.
        Attribute first = Attribute.of(245, hex("1a 80 00000001 06" + "61".repeat(246)));
        Attribute second = Attribute.of(245, hex("1a 00" + "61".repeat(54)));
        Avp label = avp(2001, "a".repeat(300)).withMandatory(false);
        assertThat(ruled.accept(label).packet().attributes()).containsExactly(first, second);
        assertThat(ruled.access(first, second).body()).contains(label);
        assertThat(ruled.access(first).body()).hasSize(2);
    }

    @Test
    void aLongAttributeWithoutItsLastFragmentFailsTheRuleThatReadsIt() throws Exception {
        String rule = "when: auth, copy: Attr-245.7, to: Filter-Id";
        Attribute cutShort = Attribute.of(245, hex("07 80" + "61".repeat(251)));
        Attribute unread = Attribute.of(245, hex("08 80" + "61".repeat(251)));
        List<Note> notes = new ArrayList<>();
        Ruled.proxy(rule).proxied(login(cutShort), notes);

        assertThat(notes).extracting(Note::reason).containsExactly(Reason.RULE_FAILED);
        assertThat(Ruled.by(rule).access(cutShort).notes())
                .extracting(Note::reason)
                .contains(Reason.RULE_FAILED);
        assertThat(Note.refusalAmong(Ruled.by(rule).access(unread).notes())).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            copy: Attr-26.0.464, to: Filter-Id                | rules reach only
            copy: Attr-26.0.401, to: Filter-Id                | rules reach only
            copy: Attr-26.0.2003, to: Filter-Id               | rules reach only
            copy: Attr-26.32473.7, to: Filter-Id              | is a credential or key
            copy: Attr-26.10415.1435, to: Filter-Id           | holds other values
            copy: EAP-Master-Session-Key, to: AVP-9999/Key    | declare each group
            """)
    void aKeyCannotBeReadUnderAnotherName(String rule, String why) {
        assertThatThrownBy(() -> Ruled.by("when: accept, " + rule)).hasMessageContaining(why);
    }

    @Test
    void aProxyKeepsTagsAndBytesThatAreNotText() throws Exception {
        Ruled ruled = Ruled.proxy(
                STRIP,
                "when: auth, set: Tunnel-Type, value: VLAN",
                "when: auth, map: Tunnel-Private-Group-Id, values: {a: b}");
        Attribute damaged = Attribute.of(26, hex("00")).asOpaque();
        Packet request = login(
                Attribute.of(1, hex("6af6 40 78")),
                damaged,
                Attribute.of(64, hex("02 000003")),
                Attribute.of(81, hex("02 61")));
        assertThat(ruled.proxied(request, new ArrayList<>()).attributes())
                .containsExactly(
                        damaged,
                        Attribute.of(1, hex("6af6")),
                        Attribute.of(81, hex("02 62")),
                        Attribute.of(64, hex("02 00000d")));
    }

    @Test
    void aProxiedAcceptThatRulesMakeTooLongIsRefused() throws Exception {
        List<Note> notes = new ArrayList<>();
        Packet accept = Packet.of(Code.ACCESS_ACCEPT, Collections.nCopies(10, Attribute.of(11, "x".repeat(240))));
        Ruled.proxy("when: accept, copy: Filter-Id, to: Cisco-AVPair").proxied(accept, notes);
        assertThat(Note.refusalAmong(notes)).isEqualTo(new Note(Reason.RULE_FAILED, "Access-Accept"));
    }

    @Test
    void translateShowsDeclaredNamesAndTheRulesThatApplied() throws Exception {
        Config config = Ruled.by(
                        "when: auth, set: AMBR/RAT-Type, value: virtual",
                        "when: auth, drop: Filter-Id",
                        "when: auth, copy: User-Password, to: Key")
                .config;
        Transaction run = new DryRun(config).run(PAP, config.radius().clients().get(0));
        assertThat(new Story(config.radius().dictionary(), config.diameter().avps()).of(run))
                .contains(
                        "AMBR [VM]\n      RAT-Type [V] = 1 VIRTUAL\n",
                        "Key = <masked>",
                        "note: routes[0].rules[0] (set AMBR/RAT-Type) applied")
                .doesNotContain("rules[1]", "hunter2");
    }
}
