package io.r2d.harness.internal.aka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeysTest {
    private static final HexFormat HEX = HexFormat.of();
    /** EAP-SIM stretches its master key and encrypts as EAP-AKA does, and RFC 4187 has no vectors of its own. */
    private static final Keys RFC_4186 = Keys.ofMasterKey(HEX.parseHex("e576d5ca332e9930018bf1baee2763c795b3c712"));

    /** The network's name, AUTN, IK, CK, then K_encr, K_aut and the MSK in halves. */
    @ParameterizedTest
    @ValueSource(strings = {"""
        WLAN bb52e91c747ac3ab2a5c23d15ee351d5 9744871ad32bf9bbd1dd5ce54e3e2e5a 5349fbe098649f948f5d2e973a81c00f
        766fa0a6c317174b812d52fbcd11a179 0842ea722ff6835bfa2032499fc3ec23c2f0e388b4f07543ffc677f1696d71ea
        67c42d9aa56c1b79e295e3459fc3d187d42be0bf818d3070e362c5e967a4d544
        e8ecfe19358ab3039aff03b7c930588c055babee58a02650b067ec4e9347c75a""", """
        HRPD bb52e91c747ac3ab2a5c23d15ee351d5 9744871ad32bf9bbd1dd5ce54e3e2e5a 5349fbe098649f948f5d2e973a81c00f
        05ad73ac915fce89ac77e1520d82187b 5b4acaef62c6ebb8882b2f3d534c4b35277337a00184f20ff25d224c04be2afd
        87b321570117cd6c95ab6c436fb5073ff15cf85505d2bc5bb7355fc21ea8a757
        57e8f86a2b138002e05752913bb43b82f868a96117e91a2d95f526677d572900""", """
        WLAN a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0 b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0 c0c0c0c0c0c0c0c0c0c0c0c0c0c0c0c0
        897d302fa2847416488c28e20dcb7be4 c40700e7722483ae3dc7139eb0b88bb558cb3081eccd057f9207d1286ee7dd53
        9f7dca9e37bb22029ed986e7cd09d4a70d1ac76d95535c5cac40a7504699bb89
        61a29ef6f3e90f183de5861ad1bedc81ce9916391b401aa006c98785a5756df7""", """
        HRPD a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0 b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0 c0c0c0c0c0c0c0c0c0c0c0c0c0c0c0c0
        745e7439ba238f50fcac4d15d47cd1d9 3e1d2aa4e677025cfd862a4be18361a13a645765571463df833a9759e8099879
        c6d3a6e0ceea951eb20d74f32c3061d0680a04b0b086ee8700ace3e0b95fa026
        83c287beee44432294ff98af26d2cc783bace75c4b0af7fdfeb5511ba8e4cbd0"""})
    void akaPrimeDerivesTheKeysOfRfc5448AppendixC(String text) {
        String[] set = text.split("\\s");
        Quintet quintet = new Quintet(null, HEX.parseHex(set[1]), null, HEX.parseHex(set[3]), HEX.parseHex(set[2]));

        Keys keys = Keys.derive(Method.AKA_PRIME, "0555444333222111".getBytes(UTF_8), quintet, set[0].getBytes(UTF_8));

        assertThat(HEX.formatHex(keys.encryption())).isEqualTo(set[4]);
        assertThat(HEX.formatHex(keys.authentication())).isEqualTo(set[5]);
        assertThat(HEX.formatHex(keys.session())).isEqualTo(set[6] + set[7]);
    }

    @Test
    void akaStretchesTheMasterKeyAsRfc4186AppendixA5Does() {
        assertThat(HEX.formatHex(RFC_4186.encryption())).isEqualTo("536e5ebc4465582aa6a8ec9986ebb620");
        assertThat(HEX.formatHex(RFC_4186.authentication())).isEqualTo("25af1942efcbf4bc72b3943421f2a974");
        assertThat(HEX.formatHex(RFC_4186.session()))
                .isEqualTo("39d45aeaf4e30601983e972b6cfd46d1c363773365690d09cd44976b525f47d3"
                        + "a60a985e955c53b090b2e4b73719196a402542968fd14a888f46b9a7886e4488");
    }

    @Test
    void padsAndEncryptsAsRfc4186AppendixA10Does() {
        String iv = "cdf7ffa65de04c026b56c86b76b102ea";

        assertThat(HEX.formatHex(RFC_4186.encrypt(HEX.parseHex(iv), HEX.parseHex("13010001"))))
                .isEqualTo("81050000" + iv + "82050000b6edd38279e2a1423c1afc5c455c7d56");
    }
}
