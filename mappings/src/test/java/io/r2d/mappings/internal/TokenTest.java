package io.r2d.mappings.internal;

import static io.r2d.mappings.internal.Examples.ENGINE;
import static io.r2d.mappings.internal.Examples.PAP;
import static io.r2d.mappings.internal.Examples.SESSION;
import static io.r2d.mappings.internal.Examples.accept;
import static io.r2d.mappings.internal.Examples.access;
import static io.r2d.mappings.internal.Examples.accounting;
import static io.r2d.mappings.internal.Examples.answer;
import static io.r2d.mappings.internal.Examples.avp;
import static io.r2d.mappings.internal.Examples.granted;
import static io.r2d.mappings.internal.Examples.hex;
import static io.r2d.mappings.internal.Examples.login;
import static io.r2d.mappings.internal.Examples.only;
import static io.r2d.mappings.internal.Examples.record;
import static io.r2d.mappings.internal.Examples.reply;
import static io.r2d.mappings.internal.Examples.utf8;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Identity;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Packet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 4005 section 9.1. */
class TokenTest {
    private static final Attribute STATE = Attribute.of(24, "Diameter/aaa.example.net/example.net/" + SESSION);
    private static final Attribute CLASS = Attribute.of(25, "Diameter/" + SESSION);

    @Test
    void aChallengeHasOurStateAloneAndTheServersValuesAreKept() {
        Reply reply = reply(PAP, 1001, avp(24, hex("ff00")), avp(25, "gold"));
        assertThat(reply.packet().attributes()).containsExactly(STATE);
        assertThat(reply.serverState()).isEqualTo(hex("ff00"));
        assertThat(reply.serverClasses()).containsExactly(utf8("gold"));
        assertThat(Token.fromState(login(STATE)))
                .isEqualTo(new Token(SESSION, new Identity("aaa.example.net", "example.net")));
    }

    @Test
    void theServerGetsItsOwnStateBackAndNeverOurs() {
        Context context = new Context(UTF_8, true, "ann", hex("ff00"), List.of());
        assertThat(ENGINE.access(login(STATE), context).body())
                .endsWith(avp(408, 1), avp(24, hex("ff00")), avp(1, "ann"));
        assertThat(only(access(STATE), 24)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"other", "Diameter/", "Diameter/a/b", "Diameter/a/b/", "Diameter/a b/c/d", "Diameter/a/b/c\n"})
    void aStateThatIsNotOursPassesThrough(String state) {
        assertThat(Token.fromState(login(Attribute.of(24, state)))).isNull();
        assertThat(only(access(Attribute.of(24, state)), 24)).containsExactly(avp(24, state));
    }

    @Test
    void aStateWithNoRoomForTheServerStillNamesTheSession() {
        Attribute state = new Token("a/b;1", new Identity("h".repeat(200), "r".repeat(100))).toState();
        assertThat(state).isEqualTo(Attribute.of(24, "Diameter///a/b;1"));
        assertThat(Token.fromState(login(state))).isEqualTo(new Token("a/b;1", null));
    }

    @Test
    void ourClassComesLastEvenAfterAServersThatLooksLikeIt() {
        Packet accept = accept(avp(25, "Diameter/theirs"), avp(25, hex("00ff"))).packet();
        assertThat(accept.attributes())
                .containsExactly(Attribute.of(25, "Diameter/theirs"), Attribute.of(25, hex("00ff")), CLASS);
        assertThat(Token.fromClass(accept).sessionId()).isEqualTo(SESSION);
        assertThat(only(accounting(accept.attributes().toArray(Attribute[]::new)), 25))
                .containsExactly(avp(25, "Diameter/theirs"), avp(25, hex("00ff")));
    }

    @Test
    void classesThatTheNasLostOrNeverGotReturnFromTheSession() {
        Reply reply = accept(avp(25, "gold"), avp(25, new byte[300]), avp(25, "blue"));
        assertThat(granted(reply)).containsExactly(Attribute.of(25, "gold"), Attribute.of(25, "blue"));
        Context context = new Context(UTF_8, true, "", null, reply.serverClasses());
        assertThat(only(ENGINE.accounting(record(Attribute.of(25, "blue"), CLASS), context, 3, 0), 25))
                .containsExactly(avp(25, "gold"), avp(25, new byte[300]), avp(25, "blue"));
    }

    @Test
    void withoutSessionClassNoneIsAddedOrRemoved() {
        Context context = new Context(UTF_8, false, "", null, List.of());
        assertThat(ENGINE.reply(PAP, answer(2001), context).packet().attributes())
                .isEmpty();
        assertThat(only(ENGINE.accounting(record(CLASS), context, 3, 0), 25)).containsExactly(avp(25, CLASS.value()));
    }
}
