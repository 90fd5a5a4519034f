package io.r2d.mappings.internal;

import static io.r2d.mappings.internal.Examples.DICTIONARY;
import static io.r2d.mappings.internal.Examples.ENGINE;
import static io.r2d.mappings.internal.Examples.PAP;
import static io.r2d.mappings.internal.Examples.PLAIN;
import static io.r2d.mappings.internal.Examples.SESSION;
import static io.r2d.mappings.internal.Examples.answer;
import static io.r2d.mappings.internal.Examples.counting;
import static io.r2d.mappings.internal.Examples.hex;
import static io.r2d.mappings.internal.Examples.login;
import static io.r2d.mappings.internal.Examples.only;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.MessageCodec;
import io.r2d.mappings.internal.view.Viewer;
import io.r2d.radius.internal.dictionary.Packing;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.PacketCodec;
import io.r2d.radius.internal.packet.Secret;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.statistics.Statistics;

class OddMessagesTest {
    private static final Packing PACKING = new Packing(DICTIONARY);
    private static final Secret SECRET = Secret.of("secret");
    private static final Viewer VIEWER = new Viewer(DICTIONARY);
    private static final Origin ORIGIN = Origin.gateway(new Identity("gw.example.org", "example.org"));

    /** RFC 4005 section 9.4, with Proxy-State and EAP-Message. */
    private static final List<Integer> PROHIBITED = List.of(3, 26, 29, 33, 40, 42, 43, 47, 48, 49, 52, 53, 79, 80);

    @Property(seed = "4005", tries = 2000)
    void anyRequestGivesAWellFormedMessageWithoutProhibitedAvps(
            @ForAll("requests") Packet request, @ForAll("contexts") Context context) {
        Draft record = ENGINE.accounting(request, context, 3, 0);
        assertThat(Note.refusalAmong(record.notes())).isNull();
        assertThat(VIEWER.of(request).fields()).hasSameSizeAs(request.attributes());
        for (Draft draft : List.of(ENGINE.access(request, context), record)) {
            Message message = draft.address(SESSION, ORIGIN, "example.net", "");
            assertThat(MessageCodec.decode(MessageCodec.encode(message)).message())
                    .isEqualTo(message);
            assertThat(VIEWER.of(message).fields()).hasSameSizeAs(message.avps());
            assertThat(draft.body()).noneMatch(avp -> avp.vendor() == 0 && PROHIBITED.contains(avp.code()));
        }
    }

    @Property(seed = "4072", tries = 500)
    void theUserThatRoutesALoginIsTheOneThatTheServerSees(
            @ForAll("requests") Packet request, @ForAll("contexts") Context context) {
        Draft draft = ENGINE.access(request, context);
        Assume.that(Note.refusalAmong(draft.notes()) == null);
        assertThat(only(draft, 1).stream().map(Avp::text).collect(Collectors.joining("|")))
                .isEqualTo(Engine.userOf(request, context.charset()));
    }

    @Property(seed = "2865", tries = 2000)
    void anyAnswerGivesAReplyThatCanBePackedInto4096Bytes(
            @ForAll("requests") Packet request,
            @ForAll("answers") Message answer,
            @ForAll("contexts") Context context) {
        Packet reply = ENGINE.reply(request, answer, context).packet();
        List<Attribute> wire = new ArrayList<>(PACKING.pack(reply.attributes(), SECRET, request.authenticator()));
        assertThat(wire)
                .allSatisfy(attribute -> assertThat(attribute.value().length).isBetween(1, 253));
        wire.add(Attribute.of(80, new byte[16]));
        request.attributes().stream().filter(attribute -> attribute.is(33)).forEach(wire::add);
        assertThat(PacketCodec.encode(reply.withAttributes(wire)).length).isLessThanOrEqualTo(4096);
        assertThat(VIEWER.of(answer).fields()).hasSameSizeAs(answer.avps());
    }

    @Property(seed = "6733", tries = 3000)
    void anAcceptNeedsASuccessAndKeepsEveryFilterAndTimeLimit(@ForAll("answers") Message answer) {
        Reply reply = ENGINE.reply(PAP, answer, PLAIN);
        Statistics.collect(reply.verdict());
        Statistics.coverage(seen -> Arrays.stream(Verdict.values())
                .forEach(verdict -> seen.check(verdict).count(n -> n >= 100)));
        assertThat(reply.packet().code() == Code.ACCESS_ACCEPT).isEqualTo(reply.verdict() == Verdict.ACCEPTED);
        if (reply.verdict() != Verdict.ACCEPTED) {
            return;
        }
        assertThat(answer.all(KnownAvp.RESULT_CODE))
                .extracting(Avp::number)
                .isNotEmpty()
                .isSubsetOf(2001L, 2002L);
        assertThat(answer.has(Message.ERROR)).isFalse();
        for (Avp avp : answer.avps()) {
            if (avp.vendor() == 0 && (avp.code() == 28 || (avp.code() == 11 && avp.value().length > 0))) {
                assertThat(reply.packet().attributes()).contains(Attribute.of(avp.code(), avp.value()));
            } else if (avp.is(KnownAvp.SESSION_TIMEOUT) && avp.number() != 0) {
                assertThat(reply.packet().number(27)).isBetween(1L, avp.number());
            }
        }
    }

    @Provide
    Arbitrary<Context> contexts() {
        return Arbitraries.of("UTF-8", "ISO-8859-1", "US-ASCII", "GB18030")
                .map(Charset::forName)
                .map(Examples::context);
    }

    /** As the RADIUS side hands them over: any attributes that a packet can hold, unpacked. */
    @Provide
    Arbitrary<Packet> requests() {
        Arbitrary<Integer> types = Arbitraries.oneOf(
                Arbitraries.integers().between(0, 255).withDistribution(RandomDistribution.uniform()),
                Arbitraries.of(1, 2, 3, 24, 25, 33, 42, 49, 52, 64, 66, 69, 79, 81, 92, 102));
        Arbitrary<Attribute> standard = Combinators.combine(types, values(253)).as(Attribute::of);
        Arbitrary<Attribute> vendor = Combinators.combine(
                        Arbitraries.of(9, 311, 429, 24757),
                        Arbitraries.integers().between(0, 27),
                        values(247))
                .as((id, type, value) -> Attribute.of(
                        26,
                        ByteBuffer.allocate(6 + value.length)
                                .putInt(id)
                                .put(type.byteValue())
                                .put((byte) (2 + value.length))
                                .put(value)
                                .array()));
        return Arbitraries.oneOf(standard, standard, vendor)
                .list()
                .ofMaxSize(15)
                .map(wire -> login().withAttributes(PACKING.unpack(wire, SECRET, counting(0, 16))));
    }

    @Provide
    Arbitrary<Message> answers() {
        Arbitrary<Integer> codes = Arbitraries.oneOf(
                Arbitraries.integers().between(-1, 500).withDistribution(RandomDistribution.uniform()),
                Arbitraries.of(2, 11, 12, 16, 18, 24, 25, 27, 28, 64, 67, 69, 81, 268, 272, 291, 400, 462, 463, 464));
        Arbitrary<Avp> flat = Combinators.combine(
                        Arbitraries.of(0, 0, 0, 0, 0, 0, 9, 311, 429, 24757),
                        codes,
                        Arbitraries.of(true, false),
                        values(4200))
                .as(Avp::new);
        Arbitrary<Avp> grouped = Combinators.combine(
                        Arbitraries.of(401, 401, 297, 279),
                        flat.array(Avp[].class).ofMaxSize(4))
                .as(Examples::group);
        return Combinators.combine(
                        Arbitraries.of(2001, 2001, 2002, 1001, 4001, -1),
                        Arbitraries.oneOf(flat, flat, flat, grouped)
                                .array(Avp[].class)
                                .ofMaxSize(8),
                        Arbitraries.of(0, 0, 0, 0, Message.ERROR))
                .as((result, avps, flag) -> answer(result, avps).withFlag(flag));
    }

    /** Mostly the sizes at which something changes. */
    private static Arbitrary<byte[]> values(int most) {
        Arbitrary<Integer> sizes = Arbitraries.oneOf(
                Arbitraries.of(0, 1, 4, 4, 4, 16, 17),
                Arbitraries.integers().between(0, most),
                Arbitraries.of(128, 129, 239, 240, 247, 248, 252, 253, 254, 3990)
                        .map(size -> Math.min(size, most)));
        return Combinators.combine(
                        sizes, Arbitraries.of("00", "00000003", "61", "01 61", "c3b6", "ff", "80", "02 01 0006 01 61"))
                .as((size, pattern) -> Arrays.copyOf(hex(pattern.repeat(size)), size));
    }
}
