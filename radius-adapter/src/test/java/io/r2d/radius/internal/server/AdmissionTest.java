package io.r2d.radius.internal.server;

import static io.r2d.radius.internal.packet.Wire.SECRET;
import static io.r2d.radius.internal.packet.Wire.ZEROS;
import static io.r2d.radius.internal.packet.Wire.hex;
import static io.r2d.radius.internal.packet.Wire.packet;
import static io.r2d.radius.internal.packet.Wire.sealed;
import static io.r2d.radius.internal.packet.Wire.signed;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Secret;
import io.r2d.radius.internal.server.Client.Signing;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which requests reach the handler, and why the others do not. */
class AdmissionTest extends ServerFixture {
    private static final String EAP = "4f0b 02000009016e656d6f";

    @Test
    void aRequestArrivesInPlainFormWithItsClientAndSender() {
        String password = "02120dbe708d93d413ce3196e43f782a0aee";
        assertThat(receive(packet(1, 0, VECTOR, "01066af67267" + password + "1a0900000009010361 180400ff")))
                .isTrue();
        assertThat(latest().client()).isSameAs(client);
        assertThat(latest().sender()).isEqualTo(NAS);
        assertThat(latest().request().attributes())
                .containsExactly(
                        Attribute.of(1, hex("6a f6 72 67")), Attribute.of(2, "arctangent"),
                        Attribute.ofVendor(9, 1, hex("61")), Attribute.of(24, hex("00ff")));
    }

    @Test
    void anUnknownSenderIsDiscarded() {
        assertThat(server.knows(NAS.getAddress())).isTrue();
        assertThat(server.knows(STRANGER.getAddress())).isFalse();
        assertThat(receive(signed(1, 0, VECTOR, USER), STRANGER)).isFalse();
        assertOnlyDiscarded(Discard.UNKNOWN_CLIENT);
    }

    @Test
    void badLengthsAreDiscarded() {
        assertThat(receive(new byte[0])).isFalse();
        assertThat(receive(Arrays.copyOf(packet(1, 0, VECTOR, USER), 25))).isFalse();
        assertThat(receive(packet(1, 0, VECTOR, "0101"))).isFalse();
        assertOnlyDiscarded(Discard.BAD_LENGTH, Discard.BAD_LENGTH, Discard.BAD_ATTRIBUTE_LENGTH);
    }

    @ParameterizedTest
    @CsvSource({"AUTH, 4", "ACCT, 1", "BOTH, 2", "BOTH, 5", "BOTH, 40", "BOTH, 43", "BOTH, 99"})
    void aCodeThatThePortDoesNotServeIsDiscarded(Service port, int code) {
        service = port;
        receive(sealed(packet(code, 0, ZEROS, USER)));
        assertOnlyDiscarded(Discard.WRONG_CODE);
    }

    @Test
    void anotherSecretIsDiscarded() {
        client = new FakeClient("campus", Secret.of("other"), Signing.NEVER, true, false);
        assertThat(receive(sealed(packet(4, 0, ZEROS, USER)))).isFalse();
        assertThat(receive(signed(1, 0, VECTOR, USER))).isFalse();
        assertThat(receive(signed(12, 0, VECTOR, ""))).isFalse();
        assertOnlyDiscarded(
                Discard.BAD_AUTHENTICATOR, Discard.BAD_MESSAGE_AUTHENTICATOR, Discard.BAD_MESSAGE_AUTHENTICATOR);
    }

    @Test
    void noSettingAdmitsUnsignedEapOrStatusServer() {
        client = new FakeClient("campus", SECRET, Signing.NEVER, true, false);
        receive(packet(1, 0, VECTOR, EAP));
        receive(packet(1, 1, VECTOR, "4f02"));
        receive(packet(12, 2, VECTOR, ""));
        assertOnlyDiscarded(
                Discard.EAP_WITHOUT_MESSAGE_AUTHENTICATOR,
                Discard.EAP_WITHOUT_MESSAGE_AUTHENTICATOR,
                Discard.UNSIGNED_STATUS_SERVER);
    }

    @ParameterizedTest
    @CsvSource({
        "ALWAYS, false, '', false",
        "AUTO, false, '', true",
        "AUTO, true, '', false",
        "AUTO, false, 210301, false",
        "NEVER, true, 210301, true"
    })
    void anUnsignedLoginIsAdmittedByTheClientsSetting(
            Signing signing, boolean signedBefore, String proxyState, boolean admitted) {
        client = new FakeClient("campus", SECRET, signing, true, false);
        if (signedBefore) {
            receive(signed(1, 0, VECTOR, USER), new InetSocketAddress(NAS.getAddress(), 40_001));
            exchanges.clear();
        }
        receive(packet(1, 1, VECTOR, USER + proxyState));
        assertThat(exchanges).hasSize(admitted ? 1 : 0);
        assertThat(discards).isEqualTo(admitted ? List.of() : List.of(Discard.MISSING_MESSAGE_AUTHENTICATOR));
    }

    @Test
    void autoLearnsOnlyFromAnAddressesOwnGenuineNonEapLogins() {
        receive(signed(1, 0, VECTOR, USER), new InetSocketAddress("192.0.2.2", 40_000));
        receive(signed(1, 1, VECTOR, EAP));
        receive(signed(12, 2, VECTOR, ""));
        receive(sealed(signed(4, 3, ZEROS, USER)));
        receive(packet(1, 4, VECTOR, USER + "5012" + ZEROS));
        receive(packet(1, 5, VECTOR, USER));
        assertThat(exchanges)
                .extracting(exchange -> exchange.request().identifier())
                .containsExactly(0, 1, 3, 5);
    }

    @Test
    void accountingIsVerifiedIfSignedAndNeverHasToBe() {
        client = new FakeClient("campus", SECRET, Signing.ALWAYS, true, false);
        receive(sealed(packet(4, 0, ZEROS, USER + "210301")));
        receive(sealed(signed(4, 1, ZEROS, USER)));
        receive(sealed(packet(4, 2, ZEROS, USER + "5012" + VECTOR)));
        assertThat(exchanges)
                .extracting(exchange -> exchange.request().identifier())
                .containsExactly(0, 1);
        assertThat(discards).containsExactly(Discard.BAD_MESSAGE_AUTHENTICATOR);
    }

    @ParameterizedTest
    @CsvSource({
        "true, 192.0.2.1, 0406c0000201, true",
        "true, 192.0.2.1, 0406c0000202, false",
        "true, 192.0.2.1, '', true",
        "true, 192.0.2.1, 0402 0403c0, true",
        "true, 2001:db8::1, 5f1220010db8000000000000000000000002, false",
        "true, 2001:db8::1, 0406c0000201 5f1220010db8000000000000000000000001, true",
        "false, 192.0.2.1, 04067f000101 200b6c6f63616c686f7374, true"
    })
    void onlyANasMustSendFromAnAddressThatItNames(boolean nas, String sender, String claims, boolean admitted) {
        client = new FakeClient("campus", SECRET, Signing.AUTO, true, nas);
        receive(packet(1, 0, VECTOR, USER + claims), new InetSocketAddress(sender, 40_000));
        assertThat(exchanges).hasSize(admitted ? 1 : 0);
        assertThat(discards).isEqualTo(admitted ? List.of() : List.of(Discard.NAS_ADDRESS_MISMATCH));
    }

    @Test
    void aDamagedAttributeCostsOnlyItself() {
        receive(packet(1, 0, VECTOR, "0205010203 1a0800000009 0109 0502" + USER));
        assertThat(latest().request().attributes())
                .containsExactly(
                        Attribute.of(2, hex("010203")).asOpaque(),
                                Attribute.of(26, hex("00000009 0109")).asOpaque(),
                        Attribute.of(5, ""), Attribute.of(1, "nemo"));
    }

    @Test
    void everyMangledPacketIsEitherServedOrDiscardedWithAReason() {
        Random random = new Random(5080);
        onRequest = exchange -> exchange.reply(ACCEPT);
        String attributes =
                USER + "0212" + VECTOR + "4515018001" + VECTOR + "1a0b000060b50505806566 1a0c00001fe4000200066162";
        for (int i = 0; i < 5000; i++) {
            byte[] wire = packet(1, i % 256, "%032x".formatted(i), attributes);
            for (int changes = random.nextInt(4); changes >= 0; changes--) {
                wire[random.nextInt(wire.length)] = (byte) random.nextInt(random.nextBoolean() ? 256 : 8);
            }
            receive(wire);
        }
        assertThat(sent.size() + discards.size()).isEqualTo(5000);
        assertThat(sent).isNotEmpty();
        assertThat(discards).contains(Discard.BAD_LENGTH, Discard.BAD_ATTRIBUTE_LENGTH, Discard.WRONG_CODE);
    }

    private void assertOnlyDiscarded(Discard... reasons) {
        assertThat(discards).containsExactly(reasons);
        assertThat(exchanges).isEmpty();
        assertThat(sent).isEmpty();
    }
}
