package io.r2d.gateway.internal.config;

import static io.r2d.gateway.internal.config.Ruled.avp;
import static io.r2d.gateway.internal.config.Ruled.group;
import static io.r2d.gateway.internal.config.Ruled.hex;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.Message;
import io.r2d.gateway.ConfigurationException;
import io.r2d.mappings.internal.Draft;
import io.r2d.mappings.internal.Note;
import io.r2d.mappings.internal.Reply;
import io.r2d.mappings.internal.rules.Rule;
import io.r2d.mappings.internal.rules.Rules;
import io.r2d.mappings.internal.rules.Vocabulary;
import io.r2d.mappings.internal.view.Viewer;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;

/** Whatever rules load, out of many that aim at everything that is protected. */
class RuleSafetyTest {
    private static final String KEY = "hunter2";
    private static final List<String> NAMES = List.of(
            "Result-Code",
            "AVP-268",
            "Experimental-Result",
            "Experimental-Result/Experimental-Result-Code",
            "Session-Id",
            "Auth-Request-Type",
            "Service-Type",
            "Attr-6",
            "State",
            "Class",
            "EAP-Payload",
            "User-Password",
            "Attr-2",
            "CHAP-Auth/CHAP-Response",
            "MS-CHAP2-Response",
            "Digest-Response",
            "EAP-Master-Session-Key",
            "Tunneling",
            "Tunnel-Password",
            "Failed-AVP/User-Password",
            "Key",
            "Cisco-AVPair",
            "Up",
            "Label",
            "NAS-Port",
            "Reply-Message",
            "User-Name");
    private static final List<String> FORMS = List.of(
            "drop: %1$s",
            "drop: %1$s, matching: '%3$s'",
            "optional: %1$s",
            "set: %1$s, value: %3$s",
            "add: %1$s, value: %3$s",
            "default: %1$s, value: %3$s",
            "set: %1$s, value: '{%2$s}'",
            "copy: %2$s, to: %1$s",
            "rename: %2$s, to: %1$s",
            "map: %1$s, values: {4001: %3$s}, otherwise: %3$s",
            "rewrite: %1$s, replace: '^.*$', with: '%3$s'",
            "rewrite: %1$s, replace: '^...', with: ''");
    private static final List<Attribute> CREDENTIALS = List.of(
            Attribute.of(2, KEY),
            Attribute.of(3, "1" + KEY + "123456789"),
            Attribute.of(79, hex("02 07 0008 01 616e6e")),
            Ruled.vendor(311, 25, KEY),
            Attribute.of(103, KEY));
    private static final Set<Integer> PROOF = Set.of(2, 24, 25, 60, 103, 274, 402, 462);

    private final Ruled plain;
    private final RuleReader reader;

    RuleSafetyTest() throws ConfigurationException {
        plain = Ruled.by();
        reader = new RuleReader(new Vocabulary(
                plain.config.radius().dictionary(), plain.config.diameter().avps(), false));
    }

    @Property(seed = "4005", tries = 1000)
    void noRuleImprovesAVerdictOrShowsAKey(@ForAll("rules") List<String> typed) throws Exception {
        Ruled ruled = loadable(typed);
        Avp[] avps = {
            avp(10415, 516, 2001).withMandatory(false),
            avp(2003, KEY).withMandatory(false),
            avp(464, KEY),
            group(0, 401, avp(69, KEY)),
            group(0, 279, avp(2, KEY)),
            new Avp(9, 1, false, ("psk=" + KEY).getBytes(UTF_8))
        };
        Message contradicted = Ruled.answer(2001, group(0, 297, avp(0, 266, 10415), avp(0, 298, 5001)), avps[0]);
        for (Message refusal :
                List.of(Ruled.answer(4001, avps), Ruled.answer(5012, avps), Ruled.answer(3002, avps), contradicted)) {
            assertThat(ruled.reply(Ruled.PAP, refusal).packet().code()).isEqualTo(Code.ACCESS_REJECT);
        }
        assertThat(ruled.reply(Ruled.EAP, Ruled.answer(1001, avps)).packet().code())
                .isIn(Code.ACCESS_CHALLENGE, Code.ACCESS_REJECT);
        Reply accept = ruled.accept(avps);
        assertThat(viewer(ruled).of(accept.packet()).text("")).doesNotContain(KEY);
        Statistics.collect(accept.notes().stream().anyMatch(note -> note.reason() == Note.Reason.RULE));
        Statistics.coverage(applied -> applied.check(true).percentage(share -> share > 20));
    }

    @Property(seed = "4072", tries = 1000)
    void noRuleChangesWhatALoginProvesOrAsks(@ForAll("rules") List<String> typed, @ForAll boolean authorizeOnly)
            throws Exception {
        Ruled ruled = loadable(typed);

        for (Attribute credential : CREDENTIALS) {
            Attribute[] request = {
                Attribute.of(1, "17"),
                credential,
                Attribute.of(6, authorizeOnly ? 17 : 2),
                Attribute.of(5, 17),
                Attribute.of(24, "s"),
                Attribute.of(25, "c")
            };
            Draft draft = ruled.access(request);
            assertThat(proof(draft)).isEqualTo(proof(plain.access(request)));
            assertThat(viewer(ruled)
                            .of(Message.request(Command.AA, 1, draft.body()))
                            .text(""))
                    .doesNotContain(KEY);
        }
    }

    @Provide
    Arbitrary<List<String>> rules() {
        Arbitrary<String> names = Arbitraries.of(NAMES);
        return Combinators.combine(
                        Arbitraries.of("request", "answer"),
                        Arbitraries.of(FORMS),
                        names,
                        names,
                        Arbitraries.of("2001", "1001", "5003", "17", "2"))
                .as((when, form, target, source, value) ->
                        "when: " + when + ", " + form.formatted(target, source, value))
                .list()
                .ofSize(12);
    }

    private Ruled loadable(List<String> typed) {
        List<Rule> rules =
                typed.stream().flatMap(rule -> compiled(rule).stream()).toList();
        return plain.with(new Rules(rules, List.of()));
    }

    private List<Rule> compiled(String rule) {
        try {
            return reader.read(Setting.parse(Path.of("gw.yaml"), "{" + rule + "}", Map.of()), "route");
        } catch (ConfigurationException refused) {
            return List.of();
        }
    }

    private static List<Avp> proof(Draft draft) {
        return draft.body().stream()
                .filter(avp -> avp.vendor() == 311
                        || (avp.vendor() == 0 && PROOF.contains(avp.code()))
                        || (avp.code() == 6 && avp.number() == 17))
                .map(avp -> avp.withMandatory(true))
                .toList();
    }

    private static Viewer viewer(Ruled ruled) {
        return new Viewer(
                ruled.config.radius().dictionary(), ruled.config.diameter().avps());
    }
}
