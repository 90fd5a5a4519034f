package io.r2d.radius.internal.dictionary;

import static io.r2d.radius.internal.packet.Wire.SECRET;
import static io.r2d.radius.internal.packet.Wire.ZEROS;
import static io.r2d.radius.internal.packet.Wire.hex;
import static io.r2d.radius.internal.packet.Wire.packet;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Hiding;
import io.r2d.radius.internal.packet.MalformedPacketException;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.PacketCodec;
import java.util.Collections;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PackingTest {
    private static final Packing PACKING = new Packing(RadiusDictionary.builtIn());
    private static final byte[] VECTOR = hex(ZEROS);

    @Test
    void subAttributesOfOneVendorSpecificStandAloneInOrder() throws Exception {
        assertThat(unpack("1a0c 00000009 010361 010362"))
                .containsExactly(Attribute.ofVendor(9, 1, hex("61")), Attribute.ofVendor(9, 1, hex("62")));
    }

    /** Starent, USR, Lucent and WiMAX, as sent by FreeRADIUS 3.2.1's radclient. */
    @ParameterizedTest
    @CsvSource({
        "1a0c 00001fe4 0002 0006 6162, 8164, 2, 6162",
        "1a0c 000001ad 00000066 6364, 429, 102, 6364",
        "1a0d 000012ee 0002 07 00000007, 4846, 2, 00000007",
        "1a0b 000060b5 04 05 00 6566, 24757, 4, 6566"
    })
    void vendorsHaveTheirOwnLayouts(String wire, int vendor, int type, String value) throws Exception {
        List<Attribute> plain = List.of(Attribute.ofVendor(vendor, type, hex(value)));
        assertThat(unpack(wire)).isEqualTo(plain);
        assertThat(PACKING.pack(plain, SECRET, VECTOR)).isEqualTo(decode(wire));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "000009",
                "00000009",
                "00000000 010361",
                "00000009 01",
                "00000009 0100",
                "00000009 0101",
                "00000009 010461",
                "00000009 010361 01",
                "00001fe4 0002 0003",
                "00001fe4 0002 ffff 61",
                "000001ad 000066",
                "000060b5 0402"
            })
    void aVendorSpecificThatBreaksItsLayoutStaysWholeAndOpaque(String value) {
        Attribute broken = Attribute.of(26, hex(value));
        List<Attribute> plain = PACKING.unpack(List.of(broken, Attribute.of(1, "a")), SECRET, VECTOR);
        assertThat(plain).containsExactly(broken.asOpaque(), Attribute.of(1, "a"));
    }

    @Test
    void wimaxFragmentsAreJoinedAndAnUnfinishedOneIsOpaque() throws Exception {
        String goesOn = "1a0a 000060b5 04 04 80 61";
        Attribute unfinished = Attribute.ofVendor(24757, 4, hex("61")).asOpaque();
        assertThat(unpack(goesOn + goesOn + "1a0a 000060b5 04 04 00 62"))
                .containsExactly(Attribute.ofVendor(24757, 4, hex("616162")));
        assertThat(unpack(goesOn + "1a0a 000060b5 06 04 00 62"))
                .containsExactly(unfinished, Attribute.ofVendor(24757, 6, hex("62")));
        assertThat(unpack(goesOn + "010362" + goesOn)).containsExactly(unfinished, Attribute.of(1, "b"), unfinished);
    }

    /** From a CoA-Request by FreeRADIUS 3.2.1's radclient, and so hidden with a vector of zeros. */
    @Test
    void saltedValuesAreRevealedAndHiddenAsFreeRadiusDoes() throws Exception {
        String key =
                "8daa23faa82d8c7e8b5548797ca2e0e5fe648e7facfc84bfebfc9fd7646b2a88bf22d1f72062b7e21c7d3a40c70caf8944c1";
        byte[] plainKey = hex("000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f");
        assertThat(unpack(
                        "4525 02 81bda09c271efbbcec7839c297e957c21bccfe20127fb9f7c9a6a03c9fcbd91aa1e0 1a3a 00000137 1134"
                                + key))
                .containsExactly(
                        Attribute.of(69, "\2a tunnel password of 29 bytes"), Attribute.ofVendor(311, 17, plainKey));
        assertThat(Hiding.SALTED.hide(plainKey, SECRET, VECTOR, 0x8daa)).isEqualTo(hex(key));
    }

    /** From an Access-Request by FreeRADIUS 3.2.1's radclient. */
    @Test
    void msChapMppeKeysKeepTheirTrailingZeros() throws Exception {
        byte[] vector = hex("e0eff0b5328c284d2161fe3094c6d1a4");
        List<Attribute> wire =
                decode("1a28 00000137 0c22 236c6e84c52af9011b8852f69cc56cd1222bdd83ce5f569373219fea77a0944f");
        List<Attribute> plain =
                List.of(Attribute.ofVendor(311, 12, hex("0102030405060708090a0b0c0d0e0f10111213141516 0000")));
        assertThat(PACKING.unpack(wire, SECRET, vector)).isEqualTo(plain);
        assertThat(PACKING.pack(plain, SECRET, vector)).isEqualTo(wire);
    }

    @Test
    void everyHiddenValueOfAPacketHasItsOwnSalt() {
        List<Attribute> wire = PACKING.pack(Collections.nCopies(190, Attribute.of(69, "\1a")), SECRET, VECTOR);
        assertThat(wire)
                .extracting(attribute -> hex(attribute.value()).substring(2, 6))
                .doesNotHaveDuplicates();
    }

    @Test
    void tunnelTagsStayInTheValue() throws Exception {
        assertThat(unpack("40060000000d 410600000006 510335"))
                .containsExactly(Attribute.of(64, 13), Attribute.of(65, 6), Attribute.of(81, "5"));
    }

    @ParameterizedTest
    @CsvSource({
        "0, 25, 253, 255",
        "0, 25, 254, -1",
        "0, 256, 1, -1",
        "0, -1, 1, -1",
        "9, 1, 247, 255",
        "9, 1, 248, -1",
        "9, 256, 1, -1",
        "8164, 65535, 245, 255",
        "8164, 65536, 1, -1",
        "0, 2, 128, 130",
        "0, 2, 129, -1",
        "0, 69, 240, 245",
        "0, 69, 241, -1",
        "0, 69, 0, -1",
        "311, 16, 32, 58",
        "311, 12, 24, 40",
        "311, 12, 33, -1"
    })
    void wireLengthCountsFramingAndPaddingOrRefuses(int vendor, int type, int length, int expected) {
        assertThat(PACKING.wireLength(Attribute.ofVendor(vendor, type, new byte[length])))
                .isEqualTo(expected);
    }

    @Property(seed = "26", tries = 500)
    void vendorAttributesRoundTripInTheLengthThatWasPromised(
            @ForAll("vendors") int vendor,
            @ForAll @IntRange(min = 13, max = 255) int type,
            @ForAll @Size(max = 239) byte[] value)
            throws Exception {
        List<Attribute> plain = List.of(Attribute.ofVendor(vendor, type, value));
        byte[] wire = PacketCodec.encode(Packet.of(Code.ACCESS_ACCEPT, PACKING.pack(plain, SECRET, VECTOR)));
        assertThat(wire).hasSize(20 + PACKING.wireLength(plain.get(0)));
        assertThat(PACKING.unpack(PacketCodec.decode(wire).attributes(), SECRET, VECTOR))
                .isEqualTo(plain);
    }

    @Property(seed = "26", tries = 2000)
    void garbageInAVendorSpecificIsUnpackedOrKeptOpaque(
            @ForAll("vendors") int vendor, @ForAll @Size(max = 24) byte[] garbage) {
        Attribute wire = Attribute.of(26, hex("%08x".formatted(vendor) + hex(garbage)));
        assertThat(PACKING.unpack(List.of(wire, wire), SECRET, VECTOR))
                .isNotEmpty()
                .allMatch(plain -> plain.vendor() == vendor || plain.equals(wire.asOpaque()));
    }

    @Provide
    Arbitrary<Integer> vendors() {
        return Arbitraries.of(9, 311, 429, 4846, 8164, 24757, 0xffffffff);
    }

    private static List<Attribute> decode(String attributes) throws MalformedPacketException {
        return PacketCodec.decode(packet(1, 0, ZEROS, attributes)).attributes();
    }

    private static List<Attribute> unpack(String attributes) throws MalformedPacketException {
        return PACKING.unpack(decode(attributes), SECRET, VECTOR);
    }
}
