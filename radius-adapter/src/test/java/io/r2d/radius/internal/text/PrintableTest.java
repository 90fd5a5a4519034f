package io.r2d.radius.internal.text;

import static io.r2d.radius.internal.packet.Wire.hex;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrintableTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            6ac3b6e282acf09f9880 | jö€😀                 | true  | true
            5c783431   | \\\\x41                  | true  | true
            610d0a62   | a\\x0d\\x0ab             | true  | false
            1b5b324a7f | \\x1b[2J\\x7f            | true  | false
            c29b       | \\xc2\\x9b               | true  | false
            e280ae     | \\xe2\\x80\\xae          | true  | false
            e280a8     | \\xe2\\x80\\xa8          | true  | false
            6af67267   | j\\xf6rg                 | false | false
            c0af       | \\xc0\\xaf               | false | false
            eda080     | \\xed\\xa0\\x80          | false | false
            f4908080   | \\xf4\\x90\\x80\\x80     | false | false
            61e282     | a\\xe2\\x82              | false | false
            """)
    void onlyVisibleWellFormedCharactersGoUnescaped(String bytes, String shown, boolean utf8, boolean text) {
        assertThat(Printable.escaped(hex(bytes))).isEqualTo(shown);
        assertThat(Printable.isUtf8(hex(bytes))).isEqualTo(utf8);
        assertThat(Printable.isText(hex(bytes))).isEqualTo(text);
    }

    @Test
    void aValueCannotCloseItsQuotes() {
        assertThat(Printable.quoted("a\\\" b")).isEqualTo("\"a\\\\\\\" b\"");
    }

    @Property(seed = "3629", tries = 2000)
    void utf8IsWhatTheJdksStrictDecoderAccepts(@ForAll @Size(max = 5) byte[] bytes) {
        boolean accepted = !UTF_8.newDecoder()
                .decode(ByteBuffer.wrap(bytes), CharBuffer.allocate(8), true)
                .isError();
        assertThat(Printable.isUtf8(bytes)).isEqualTo(accepted);
    }

    @Test
    void aStrayByteIsFoundWhereverItStandsInLongAsciiText() {
        for (int at = 0; at < 27; at++) {
            byte[] text = new byte[27];
            Arrays.fill(text, (byte) 'a');
            assertThat(Printable.isUtf8(text)).isTrue();
            text[at] = (byte) 0xe9;
            assertThat(Printable.isUtf8(text)).isFalse();
        }
    }

    @Test
    void asciiIsFromSpaceToTildeAtEveryPlace() {
        for (byte around : new byte[] {' ', '~'}) {
            for (int at = 0; at < 19; at++) {
                byte[] text = new byte[19];
                Arrays.fill(text, around);
                for (int value = 0; value < 256; value++) {
                    text[at] = (byte) value;
                    assertThat(Printable.isAscii(text)).isEqualTo(value >= ' ' && value <= '~');
                }
            }
        }
    }
}
