package io.r2d.radius.internal.packet;

import static io.r2d.radius.internal.packet.Wire.SECRET;
import static io.r2d.radius.internal.packet.Wire.SECRET_TEXT;
import static io.r2d.radius.internal.packet.Wire.ZEROS;
import static io.r2d.radius.internal.packet.Wire.hex;
import static io.r2d.radius.internal.packet.Wire.packet;
import static io.r2d.radius.internal.packet.Wire.sealed;
import static io.r2d.radius.internal.packet.Wire.signed;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.radius.internal.packet.Signatures.Signed;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SignaturesTest {
    private static final String VECTOR = "0123456789abcdef0123456789abcdef";

    /** Sent by FreeRADIUS 3.2.1's radclient. */
    @Test
    void accountingIsSignedOverAZeroedAuthenticator() throws Exception {
        byte[] wire = hex(
                "04ab0030 60430004d9fb534b77dbef6a688a1241 280600000001 2c047331 5012c6dad804c1e5d5d2083c9e3813f3836c");
        byte[] vector = Signatures.vectorOf(PacketCodec.decode(wire));
        assertThat(Signatures.hasRightAuthenticator(wire, vector, SECRET)).isTrue();
        assertThat(Signatures.checkMessageAuthenticator(wire, vector, SECRET)).isEqualTo(Signed.VALID);
        List<Attribute> attributes = List.of(Attribute.of(40, 1), Attribute.of(44, "s1"), Signatures.placeholder());
        assertThat(Signatures.sign(new Packet(Code.ACCOUNTING_REQUEST, 0xab, vector, attributes), SECRET))
                .isEqualTo(wire);
    }

    @Test
    void aChangeToAnyByteOfVectorOrValueBreaksTheSignature() {
        for (int at : IntStream.concat(IntStream.range(4, 20), IntStream.of(0, 1, 22, 37, 38, 40))
                .toArray()) {
            byte[] wire = signed(1, 7, VECTOR, "010361");
            wire[at] ^= 1;
            assertThat(Signatures.checkMessageAuthenticator(wire, Arrays.copyOfRange(wire, 4, 20), SECRET))
                    .as("byte %d", at)
                    .isEqualTo(Signed.WRONG);
        }
    }

    @Test
    void paddingIsNotSigned() {
        byte[] wire = hex(hex(sealed(signed(4, 7, ZEROS, "010361"))) + "5000");
        assertThat(Signatures.hasRightAuthenticator(wire, hex(ZEROS), SECRET)).isTrue();
        assertThat(Signatures.checkMessageAuthenticator(wire, hex(ZEROS), SECRET))
                .isEqualTo(Signed.VALID);
    }

    @Test
    void aShortOrSecondMessageAuthenticatorIsWrong() {
        for (byte[] wire : List.of(
                packet(1, 7, VECTOR, "5002"), packet(1, 7, VECTOR, "500300"), signed(1, 7, VECTOR, "5012" + ZEROS))) {
            assertThat(Signatures.checkMessageAuthenticator(wire, hex(VECTOR), SECRET))
                    .isEqualTo(Signed.WRONG);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "00", VECTOR, VECTOR + "00"})
    void signingReplacesWhateverMessageAuthenticatorHeld(String stale) {
        List<Attribute> attributes =
                List.of(Attribute.of(80, hex(stale)), Attribute.of(1, "a"), Attribute.of(80, hex(stale)));
        assertThat(Signatures.sign(new Packet(Code.ACCESS_REQUEST, 7, hex(VECTOR), attributes), SECRET))
                .isEqualTo(signed(1, 7, VECTOR, "010361"));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 63, 64, 65, 200})
    void hmacAgreesWithTheJdkForSecretsAroundTheBlockSize(int length) {
        byte[] key = "0123456789".repeat(20).substring(0, length).getBytes(UTF_8);
        assertThat(new Secret(key).hmac(hex(VECTOR))).isEqualTo(Wire.hmac(key, hex(VECTOR)));
    }

    @Test
    void secretsAndValuesStayOutOfToString() {
        assertThat(SECRET + " " + Packet.of(Code.ACCESS_REQUEST, List.of(Attribute.of(2, "arctangent"))))
                .doesNotContain(SECRET_TEXT, "arctangent");
    }
}
