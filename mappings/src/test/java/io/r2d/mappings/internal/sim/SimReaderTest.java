package io.r2d.mappings.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.mappings.internal.Note;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RFC 7458 has no examples, so these bytes are our own, put together from its figures. */
class SimReaderTest {
    private final List<Note> notes = new ArrayList<>();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            91 03 08 696e7465726e6574 00          | {Handset-APN=internet}
            91 03 03 696d73 04 636f7270 00        | {Handset-APN=ims.corp}
            91 03 696d732e636f7270 0000           | {Handset-APN=ims.corp}
            91 03 0008 696e7465726e6574           | {Handset-APN=internet}
            91 02 0004 03 696d73                  | {Handset-APN=ims}
            92 01 02 03                           | {Handset-PDN-Request=multiple, Handset-PDN-Type=ipv4v6}
            92 01 01 01                           | {Handset-PDN-Request=single, Handset-PDN-Type=ipv4}
            93 01 01 00                           | {Handset-Connectivity=nswo}
            93 01 02 00  94 01 00 00              | {Handset-Connectivity=epc, Handset-Handover=no}
            03 01 0000   94 01 01 00              | {Handset-Handover=yes}
            95 04 02 00 00f110 8001 02 c0ffee01 0000  | {Handset-Handover-From=e-utran, Handset-GUTI=001-01-32769-2-c0ffee01}
            95 04 02 00 f6 130051 0001 ff 00000001 00 | {Handset-Handover-From=e-utran, Handset-GUTI=310-150-1-255-00000001}
            95 04 01 00 00f110 000fff deadbeef 0000   | {Handset-Handover-From=utran, Handset-RNC-Id=001-01-4095, Handset-P-TMSI=deadbeef}
            """)
    void eachAttributeIsDecoded(String attributes, String expected) {
        for (int method : new int[] {18, 23, 50}) {
            assertThat(SimReader.fromHandset(packet(2, method, attributes), notes)
                            .named())
                    .hasToString(expected);
        }
        assertThat(notes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            91 00 0000  94 01 01 00     | {}                             | AT_VIRTUAL_NETWORK_ID
            94 01 01 00  91 09 0000     | {Handset-Handover=yes}         | AT_VIRTUAL_NETWORK_ID
            03 00 0000                  | {}                             | EAP attribute
            93 01 07 00  94 01 01 00    | {Handset-Handover=yes}         | AT_CONNECTIVITY_TYPE
            92 01 01 09                 | {Handset-PDN-Request=single}   | AT_VIRTUAL_NETWORK_REQ
            91 02 3c623e0a 0000         | {}                             | AT_VIRTUAL_NETWORK_ID
            91 01 0000                  | {}                             | AT_VIRTUAL_NETWORK_ID
            95 01 01 00                 | {Handset-Handover-From=utran}  | AT_HANDOVER_SESSION_ID
            94 01 01 00  94 01 00 00    | {Handset-Handover=yes}         | AT_HANDOVER_INDICATION
            """)
    void whatCannotBeReadIsNotedAndTheRestKept(String attributes, String expected, String subject) {
        assertThat(SimReader.fromHandset(packet(2, 23, attributes), notes).named())
                .hasToString(expected);
        assertThat(notes).containsExactly(new Note(Note.Reason.UNREADABLE_EAP, subject));
    }

    @Test
    void aSerialIdInClearIsNotedWithoutItsValue() {
        assertThat(SimReader.fromHandset(packet(2, 23, "96 03 01 00 3535303030303030"), notes)
                        .isEmpty())
                .isTrue();
        assertThat(SimReader.fromNetwork(packet(1, 23, "96 01 01 00"), notes).isEmpty())
                .isTrue();
        assertThat(notes).containsExactly(new Note(Note.Reason.SERIAL_IN_CLEAR, "AT_MN_SERIAL_ID"));
    }

    @Test
    void theHandsetAndTheNetworkAreKeptApart() {
        Facts asked = SimReader.fromHandset(packet(2, 23, "92 01 02 03"), notes);
        Facts granted = SimReader.fromNetwork(packet(1, 23, "92 01 01 01"), notes);
        assertThat(asked.then(granted).named())
                .containsEntry("Handset-PDN-Type", "ipv4v6")
                .containsEntry("Network-PDN-Type", "ipv4");
        assertThat(SimReader.fromHandset(packet(1, 23, "92 01 01 01"), notes).isEmpty())
                .isTrue();
    }

    @Test
    void otherMethodsAreNotRead() {
        assertThat(SimReader.fromHandset(packet(2, 25, "94 01 01 00"), notes)).isSameAs(Facts.NONE);
    }

    @Property(seed = "7458", tries = 5000)
    void noBytesAreChangedOrYieldAnythingButPlainText(@ForAll @Size(max = 40) byte[] value, @ForAll byte choice) {
        byte[] padded = Arrays.copyOf(value, (value.length + 5) / 4 * 4 - 2);
        byte[] eap = packet(
                2,
                23,
                "%02x%02x".formatted(145 + Math.floorMod(choice, 6), (padded.length + 2) / 4)
                        + HexFormat.of().formatHex(padded));
        byte[] before = eap.clone();
        assertThat(SimReader.fromHandset(eap, notes).named().values()).allMatch(text -> text.matches("[\\w.-]+"));
        assertThat(eap).isEqualTo(before);
    }

    private static byte[] packet(int code, int method, String attributes) {
        String hex = attributes.replace(" ", "");
        return HexFormat.of().parseHex("%02x07%04x%02x010000".formatted(code, 8 + hex.length() / 2, method) + hex);
    }
}
