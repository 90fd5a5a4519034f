package io.r2d.radius.internal.packet;

import static io.r2d.radius.internal.packet.Wire.SECRET;
import static io.r2d.radius.internal.packet.Wire.SECRET_TEXT;
import static io.r2d.radius.internal.packet.Wire.hex;
import static io.r2d.radius.internal.packet.Wire.md5;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HidingTest {
    private static final String VECTOR = "0f403f9473978057bd83d5cb98f4227a";

    @Test
    void aPasswordThatIsNotUtf8KeepsItsBytes() {
        byte[] hidden = md5(hex(SECRET_TEXT.getBytes(UTF_8)) + VECTOR);
        hidden[0] ^= 0x41;
        hidden[1] ^= (byte) 0xe9;
        hidden[2] ^= 0x42;
        assertThat(Hiding.PASSWORD.reveal(hidden, SECRET, hex(VECTOR))).isEqualTo(hex("41 e9 42"));
        assertThat(Hiding.PASSWORD.hide(hex("41 e9 42"), SECRET, hex(VECTOR), 0))
                .isEqualTo(hidden);
    }

    @ParameterizedTest
    @CsvSource({
        "PASSWORD, 0, 16",
        "PASSWORD, 16, 16",
        "PASSWORD, 17, 32",
        "PASSWORD, 128, 128",
        "SALTED, 0, 18",
        "SALTED, 15, 18",
        "SALTED, 16, 34",
        "SALTED, 32, 50",
        "FIXED_KEYS, 8, 32",
        "FIXED_KEYS, 24, 32"
    })
    void valuesArePaddedToWholeBlocks(Hiding hiding, int plain, int hidden) {
        assertThat(hiding.hide(new byte[plain], SECRET, hex(VECTOR), 1)).hasSize(hidden);
    }

    @ParameterizedTest
    @CsvSource({
        "PASSWORD, 0",
        "PASSWORD, 15",
        "PASSWORD, 17",
        "PASSWORD, 144",
        "FIXED_KEYS, 16",
        "SALTED, 0",
        "SALTED, 2",
        "SALTED, 16",
        "SALTED, 19"
    })
    void anImpossibleLengthRevealsNothing(Hiding hiding, int length) {
        assertThat(hiding.reveal(new byte[length], SECRET, hex(VECTOR))).isNull();
    }

    @Test
    void anInnerLengthBeyondTheValueRevealsNothing() {
        byte[] hidden = Hiding.SALTED.hide(new byte[15], SECRET, hex(VECTOR), 1);
        hidden[2] ^= 15 ^ 16;
        assertThat(Hiding.SALTED.reveal(hidden, SECRET, hex(VECTOR))).isNull();
    }

    @Property(seed = "2865", tries = 300)
    void passwordsRoundTrip(
            @ForAll @Size(min = 1, max = 128) byte[] password,
            @ForAll @Size(min = 1, max = 80) byte[] secret,
            @ForAll @Size(16) byte[] vector) {
        password[password.length - 1] |= 1;
        byte[] hidden = Hiding.PASSWORD.hide(password, new Secret(secret), vector, 0);
        assertThat(Hiding.PASSWORD.reveal(hidden, new Secret(secret), vector)).isEqualTo(password);
    }

    @Property(seed = "2868", tries = 300)
    void saltedValuesRoundTripAndTheSaltHasItsTopBitSet(
            @ForAll @Size(max = 239) byte[] value, @ForAll @Size(16) byte[] vector, @ForAll int salt) {
        byte[] hidden = Hiding.SALTED.hide(value, SECRET, vector, salt);
        assertThat(hidden[0]).isNegative();
        assertThat(Hiding.SALTED.reveal(hidden, SECRET, vector)).isEqualTo(value);
    }
}
