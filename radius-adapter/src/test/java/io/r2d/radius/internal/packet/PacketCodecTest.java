package io.r2d.radius.internal.packet;

import static io.r2d.radius.internal.packet.Wire.ZEROS;
import static io.r2d.radius.internal.packet.Wire.filler;
import static io.r2d.radius.internal.packet.Wire.hex;
import static io.r2d.radius.internal.packet.Wire.packet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.r2d.radius.internal.packet.MalformedPacketException.Fault;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PacketCodecTest {
    @Test
    void bytesAfterTheDeclaredLengthAreIgnored() throws Exception {
        Packet decoded = PacketCodec.decode(hex("01 07 0017" + ZEROS + "010361 ff00ff"));
        assertThat(decoded.attributes()).containsExactly(Attribute.of(1, "a"));
    }

    @ParameterizedTest
    @CsvSource({
        "01 07 0018, 010361, PACKET_LENGTH",
        "01 07 0013, 010361, PACKET_LENGTH",
        "01 07 8017, 010361, PACKET_LENGTH",
        "01 07 0016, 0100, ATTRIBUTE_LENGTH",
        "01 07 0016, 0101, ATTRIBUTE_LENGTH",
        "01 07 0015, 01, ATTRIBUTE_LENGTH",
        "01 07 0017, 01046162, ATTRIBUTE_LENGTH",
        "00 07 0017, 010361, UNKNOWN_CODE",
        "ff 07 0017, 010361, UNKNOWN_CODE"
    })
    void brokenFramingIsRefusedWithItsFault(String header, String attributes, Fault fault) {
        assertThatExceptionOfType(MalformedPacketException.class)
                .isThrownBy(() -> PacketCodec.decode(hex(header + ZEROS + attributes)))
                .extracting(MalformedPacketException::fault)
                .isEqualTo(fault);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 127, 128, 255})
    void attributeLengthsAreUnsigned(int length) throws Exception {
        byte[] wire = packet(1, 200, ZEROS, filler(0xfe, length) + "010361");
        Packet decoded = PacketCodec.decode(wire);
        assertThat(decoded.identifier()).isEqualTo(200);
        assertThat(decoded.attributes())
                .containsExactly(Attribute.of(254, "a".repeat(length - 2)), Attribute.of(1, "a"));
        assertThat(PacketCodec.encode(decoded)).isEqualTo(wire);
    }

    @Test
    void theLongestPacketHas4096Bytes() throws Exception {
        byte[] longest = packet(1, 0, ZEROS, filler(25, 4076));
        assertThat(PacketCodec.encode(PacketCodec.decode(longest))).isEqualTo(longest);
        assertThatExceptionOfType(MalformedPacketException.class)
                .isThrownBy(() -> PacketCodec.decode(packet(1, 0, ZEROS, filler(25, 4077))));
        // 20 + 16 * 2 + 4045 = 4097
        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> PacketCodec.encode(Packet.of(Code.ACCESS_ACCEPT, Attribute.split(79, new byte[4045]))));
    }

    @Test
    void anAttributeWithoutAWireFormIsNeverTruncated() {
        for (Attribute attribute :
                List.of(Attribute.of(25, new byte[254]), Attribute.of(257, "a"), Attribute.ofVendor(9, 1, hex("61")))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> PacketCodec.encode(Packet.of(Code.ACCESS_ACCEPT, List.of(attribute))));
        }
    }

    @Test
    void lookUpsAreUnsignedAndPassOverEmptyAndWronglySizedValues() throws Exception {
        Packet decoded =
                PacketCodec.decode(packet(4, 0, ZEROS, "2a0300 2a06fffffffe 0102 1902 190400ff 4f0301 4f0302"));
        assertThat(decoded.number(42)).isEqualTo(4_294_967_294L);
        assertThat(decoded.number(43)).isEqualTo(-1);
        assertThat(decoded.has(1)).isTrue();
        assertThat(decoded.first(1)).isNull();
        assertThat(decoded.first(25)).isEqualTo(hex("00ff"));
        assertThat(decoded.joined(79)).isEqualTo(hex("0102"));
    }

    @Test
    void longValuesAreSplitAt253Bytes() {
        assertThat(Attribute.split(79, new byte[0]))
                .extracting(part -> part.value().length)
                .containsExactly(0);
        assertThat(Attribute.split(79, new byte[253]))
                .extracting(part -> part.value().length)
                .containsExactly(253);
        assertThat(Attribute.split(79, new byte[507]))
                .extracting(part -> part.value().length)
                .containsExactly(253, 253, 1);
    }

    @Property(seed = "2865", tries = 300)
    void framingRoundTrips(
            @ForAll Code code,
            @ForAll @IntRange(max = 255) int identifier,
            @ForAll @Size(16) byte[] authenticator,
            @ForAll("attributes") List<Attribute> attributes)
            throws Exception {
        Packet decoded =
                PacketCodec.decode(PacketCodec.encode(new Packet(code, identifier, authenticator, attributes)));
        assertThat(decoded.code()).isEqualTo(code);
        assertThat(decoded.identifier()).isEqualTo(identifier);
        assertThat(decoded.authenticator()).isEqualTo(authenticator);
        assertThat(decoded.attributes()).isEqualTo(attributes);
    }

    @Property(seed = "2865", tries = 2000)
    void garbageIsRefusedAsMalformedOrEncodesToItselfAgain(
            @ForAll @Size(max = 60) byte[] wire, @ForAll boolean rightHeader) {
        if (rightHeader && wire.length >= 4) {
            ByteBuffer.wrap(wire).putShort((short) 0x0100).putShort((short) wire.length);
        }
        try {
            assertThat(wire).startsWith(PacketCodec.encode(PacketCodec.decode(wire)));
        } catch (MalformedPacketException e) {
            assertThat(e).hasMessageMatching(".*\\d.*");
        }
    }

    @Property(seed = "2865", tries = 200)
    void anIndexChangesNoLookUp(@ForAll long seed, @ForAll @IntRange(max = 400) int count) {
        Random random = new Random(seed);
        List<Attribute> attributes = Stream.generate(() ->
                        new Attribute(random.nextInt(2), random.nextInt(256), new byte[2 * random.nextInt(3)], false))
                .limit(count)
                .toList();
        Packet plain = Packet.of(Code.ACCESS_REQUEST, attributes);
        Packet indexed = plain.indexed();

        for (int type = 0; type < 256; type++) {
            assertThat(indexed.has(type)).isEqualTo(plain.has(type));
            assertThat(indexed.first(type)).isSameAs(plain.first(type));
            assertThat(indexed.number(type)).isEqualTo(plain.number(type));
            assertThat(indexed.joined(type)).isEqualTo(plain.joined(type));
        }
    }

    @Provide
    Arbitrary<List<Attribute>> attributes() {
        return Combinators.combine(
                        Arbitraries.integers().between(0, 255),
                        Arbitraries.bytes().array(byte[].class).ofMaxSize(253))
                .as((type, value) -> Attribute.of(type, value))
                .list()
                .ofMaxSize(15);
    }
}
