package io.r2d.mappings.internal;

import static io.r2d.mappings.internal.Examples.DICTIONARY;
import static io.r2d.mappings.internal.Examples.EAP;
import static io.r2d.mappings.internal.Examples.answer;
import static io.r2d.mappings.internal.Examples.avp;
import static io.r2d.mappings.internal.Examples.group;
import static io.r2d.mappings.internal.Examples.hex;
import static io.r2d.mappings.internal.Examples.login;
import static io.r2d.mappings.internal.Examples.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.mappings.internal.view.Field;
import io.r2d.mappings.internal.view.View;
import io.r2d.mappings.internal.view.Viewer;
import io.r2d.radius.internal.packet.Attribute;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MaskingTest {
    private static final byte[] SECRET = utf8("hunter2hunter2");
    private static final String SECRET_IN_HEX = "68756e74657232";

    private final Viewer viewer = new Viewer(DICTIONARY);

    /** Passwords, CHAP, EAP, MS-CHAP, MPPE keys, and what no dictionary names. */
    @ParameterizedTest
    @CsvSource({
        "0,2",
        "0,3",
        "0,69",
        "0,70",
        "0,79",
        "0,200",
        "311,1",
        "311,12",
        "311,16",
        "311,17",
        "311,25",
        "14823,44"
    })
    void aCredentialOrKeyIsShownOnNeitherSide(int vendor, int code) {
        assertHidden(viewer.of(login(Attribute.ofVendor(vendor, code, SECRET))));
        assertHiddenAtAnyDepth(new Avp(vendor, code, false, SECRET));
    }

    @ParameterizedTest
    @ValueSource(ints = {26, 401, 402, 405, 462, 463, 464, 9999})
    void diametersOwnSecretsAndDamagedGroupsAreNotShown(int code) {
        assertHiddenAtAnyDepth(avp(code, SECRET));
    }

    @ParameterizedTest
    @ValueSource(strings = {"psk=hunter2", "vpdn:l2tp-tunnel-password=hunter2", "ipsec:tunnel-password*hunter2"})
    void aSecretInACiscoPairIsNotShown(String pair) {
        assertHidden(viewer.of(login(Attribute.ofVendor(9, 1, utf8(pair)))));
        assertHiddenAtAnyDepth(new Avp(9, 1, false, utf8(pair)));
    }

    @Test
    void eapShowsItsHeaderOnly() {
        assertThat(viewer.of(EAP).fields())
                .extracting(Field::value)
                .containsExactly("<EAP-Response 7, type 1, 8 bytes masked>");
    }

    @Test
    void otherValuesAreReadableAndCannotStartALine() {
        String text = viewer.of(answer(
                        2001,
                        avp(1, "ann\nforged"),
                        avp(55, 0),
                        avp(363, hex("ffffffff ffffffff")),
                        new Avp(9, 1, false, utf8("shell:roles=key-user"))))
                .text("");
        assertThat(text)
                .contains(
                        "User-Name [M] = \"ann\\x0aforged\"",
                        "2036-02-07T06:28:16Z",
                        "18446744073709551615",
                        "Cisco-AVPair [V] = \"shell:roles=key-user\"");
    }

    private void assertHiddenAtAnyDepth(Avp secret) {
        Avp avp = secret;
        for (int depth = 0; depth < 12; depth++) {
            assertHidden(viewer.of(answer(5004, avp)));
            avp = group(279, avp);
        }
    }

    private static void assertHidden(View view) {
        assertThat(view.text("")).doesNotContain("unter2").doesNotContainIgnoringCase(SECRET_IN_HEX);
    }
}
