package io.r2d.diameter.internal.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.MessageCodec.Decoded;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessageCodecTest {
    /** The header after its first word: R and P, command 265, application 1, and the two identifiers. */
    private static final String REST = "c0000109 00000001 0a0b0c0d 01020304";

    @Test
    void aMessageHasTheLayoutOfSections3And4WithZerosForPadding() {
        byte[] wire = hex("01000048" + REST
                + "00000107 4000000b 733b3100" // Session-Id, M, 8 + 3
                + "0000010d 00000009 78000000" // Product-Name, no M, 8 + 1
                + "00000408 c000000e 000028af beef0000" // vendor 10415, V and M, 12 + 2
                + "00000112 4000000c 00000003"); // Auth-Request-Type
        Message message = Message.request(
                        Command.AA,
                        1,
                        List.of(
                                KnownAvp.SESSION_ID.of("s;1"),
                                KnownAvp.PRODUCT_NAME.of("x"),
                                new Avp(10415, 1032, true, hex("beef")),
                                KnownAvp.AUTH_REQUEST_TYPE.of(3)))
                .withIdentifiers(0x0a0b0c0d, 0x01020304);

        assertThat(MessageCodec.encode(message)).isEqualTo(wire);
        assertThat(MessageCodec.decode(wire)).isEqualTo(new Decoded(message, null));
    }

    @Test
    void valuesHaveTheFormsOfSections42To44() throws Exception {
        assertThat(KnownAvp.ACCOUNTING_INPUT_OCTETS.of((1L << 32) + 2).value()).isEqualTo(hex("00000001 00000002"));
        assertThat(KnownAvp.AUTH_APPLICATION_ID.of(hex("ffffffff")).number()).isEqualTo(4294967295L);
        assertThat(KnownAvp.HOST_IP_ADDRESS
                        .of(InetAddress.getByName("198.51.100.5"))
                        .value())
                .isEqualTo(hex("0001 c6336405"));
        assertThat(KnownAvp.HOST_IP_ADDRESS
                        .of(InetAddress.getByName("2001:db8::1"))
                        .value())
                .isEqualTo(hex("0002 20010db8 00000000 00000000 00000001"));
        assertThat(KnownAvp.PROXY_INFO.of(List.of(KnownAvp.PROXY_HOST.of("a"))).value())
                .isEqualTo(hex("00000118 40000009 61000000"));
    }

    @Test
    void aGroupIsReadWithoutItsLastPaddingButNotCutShort() {
        assertThat(KnownAvp.PROXY_INFO.of(hex("00000118 40000009 61")).members())
                .containsExactly(KnownAvp.PROXY_HOST.of("a"));
        assertThat(KnownAvp.PROXY_INFO.of(hex("00000118 40000009")).members()).isNull();
        assertThat(KnownAvp.PROXY_INFO.of(hex("000001")).members()).isNull();
    }

    @Test
    void printingAMessageShowsNoValue() {
        Message message = Message.request(Command.AA, 1, List.of(new Avp(0, 2, true, "hunter2".getBytes(UTF_8))));

        assertThat(message.toString()).contains("AVP-2").doesNotContain("hunter2");
    }

    @ParameterizedTest
    @CsvSource({"02000040, 5011", "00000014, 5011", "01000010, 5015", "01000016, 5015", "01040004, 5015"})
    void aSenselessFirstWordBreaksTheStreamAfterOneHeader(String first, int result) {
        Decoded decoded = MessageCodec.decode(hex(first + REST));

        assertThat(MessageCodec.frameLength(HexFormat.fromHexDigits(first))).isEqualTo(20);
        assertThat(decoded.fault().result().code()).isEqualTo(result);
        assertThat(decoded.breaksStream()).isTrue();
        assertThat(decoded.message().hopByHop()).isEqualTo(0x0a0b0c0d);
    }

    @Test
    void theLongestMessageIs256KiB() {
        assertThat(MessageCodec.frameLength(0x01040000)).isEqualTo(262144);
    }

    @ParameterizedTest
    @CsvSource({
        "0000010c 40000007, 0, 268, true, 4",
        "0000010c 40000000, 0, 268, true, 4",
        "0000011f 40000011 00000000 00000000, 0, 287, true, 8",
        "00000101 40ffffff, 0, 257, true, 6",
        "00000408 8000000b 000028af, 10415, 1032, false, 0",
        "00000108, 0, 264, false, 0"
    })
    void anImpossibleAvpLengthIs5014WithAnExampleOfZeros(String bad, int vendor, int code, boolean bit, int size) {
        Decoded decoded = MessageCodec.decode(framed(hex("00000107 4000000b 733b3100" + bad)));

        assertThat(decoded.fault().result().code()).isEqualTo(5014);
        assertThat(decoded.fault().culprit()).isEqualTo(new Avp(vendor, code, bit, new byte[size]));
        assertThat(decoded.breaksStream()).isFalse();
        assertThat(decoded.message().avps()).containsExactly(KnownAvp.SESSION_ID.of("s;1"));
    }

    @Property(seed = "6733", tries = 300)
    void whatIsEncodedDecodesToItself(@ForAll("messages") Message message) {
        assertThat(MessageCodec.decode(MessageCodec.encode(message))).isEqualTo(new Decoded(message, null));
        assertThat(KnownAvp.FAILED_AVP.of(message.avps()).members()).isEqualTo(message.avps());
    }

    @Property(seed = "3539")
    void garbageIsAFaultOrAMessageNoLongerThanItself(@ForAll byte[] garbage) {
        assertRead(framed(Arrays.copyOf(garbage, garbage.length & ~3)));
        assertRead(Arrays.copyOf(garbage, Math.max(20, garbage.length)));
    }

    @Property(seed = "4005")
    void aDamagedMessageIsAFaultOrAMessageNoLongerThanItself(
            @ForAll("messages") Message message, @ForAll @IntRange(max = 1000) int at, @ForAll byte damage) {
        byte[] frame = MessageCodec.encode(message);
        frame[at % frame.length] = damage;
        assertRead(frame);
    }

    @Provide
    Arbitrary<Message> messages() {
        Arbitrary<Integer> any = Arbitraries.integers();
        Arbitrary<Avp> avps = Combinators.combine(
                        Arbitraries.of(0, 10415, -1),
                        any,
                        Arbitraries.of(true, false),
                        Arbitraries.bytes().array(byte[].class).ofMaxSize(21))
                .as(Avp::new);
        return Combinators.combine(
                        Arbitraries.integers().between(0, 255),
                        Arbitraries.integers().between(0, 0xffffff),
                        any,
                        any,
                        any,
                        avps.list().ofMaxSize(8))
                .as(Message::new);
    }

    private static void assertRead(byte[] frame) {
        Decoded decoded = MessageCodec.decode(frame);
        assertThat(MessageCodec.encode(decoded.message()).length).isLessThanOrEqualTo(frame.length);
        if (decoded.fault() != null) {
            assertThat(decoded.fault().result().code()).isIn(5011, 5014, 5015);
        }
    }

    private static byte[] framed(byte[] body) {
        return ByteBuffer.allocate(20 + body.length)
                .putInt(0x01000014 + body.length)
                .put(hex(REST))
                .put(body)
                .array();
    }

    private static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }

    @Test
    void aMessageEncodedIntoAUsedArrayHasZerosForPaddingAndLeavesTheRestAlone() {
        Message message = new Message(0x80, 280, 0, 1, 2, List.of(new Avp(0, 264, true, new byte[] {'a'})));
        byte[] wire = new byte[40];
        Arrays.fill(wire, (byte) 0xee);

        assertThat(MessageCodec.encode(message, wire, 4)).isEqualTo(36);
        assertThat(HexFormat.of().formatHex(wire))
                .isEqualTo("eeeeeeee" + "0100002080000118000000000000000100000002" + "000001084000000961000000"
                        + "eeeeeeee");
    }
}
