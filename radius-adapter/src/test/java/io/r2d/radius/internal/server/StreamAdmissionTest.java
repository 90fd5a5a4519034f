package io.r2d.radius.internal.server;

import static io.r2d.radius.internal.packet.Wire.packet;
import static io.r2d.radius.internal.packet.Wire.signed;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.radius.internal.packet.Secret;
import java.util.List;
import org.junit.jupiter.api.Test;

class StreamAdmissionTest extends ServerFixture {
    private CertificateNames shown;

    @Override
    public CertificateNames certificate() {
        return shown;
    }

    @Test
    void thePublicSecretProvesNothingWithoutTls() {
        client = new FakeClient("campus", Secret.of("radsec"), Client.Signing.NEVER, true, false);
        assertThat(receive(packet(1, 0, VECTOR, USER))).isFalse();
        assertThat(server.admits(NAS, this)).isFalse();
        assertThat(discards).containsExactly(Discard.TLS_REQUIRED, Discard.TLS_REQUIRED);
        shown = new CertificateNames(List.of("campus"), List.of());
        assertThat(receive(packet(1, 0, VECTOR, USER))).isTrue();
        assertThat(exchanges).hasSize(1);
    }

    @Test
    void eachPacketIsHeldAgainstTheClientAsItIsNow() {
        shown = new CertificateNames(List.of("campus"), List.of());
        assertThat(receive(signed(1, 0, VECTOR, USER))).isTrue();
        client = FakeClient.named("library");
        assertThat(receive(signed(1, 1, VECTOR, USER))).isFalse();
        assertThat(discards).containsExactly(Discard.WRONG_CERTIFICATE);
        assertThat(exchanges).hasSize(1);
    }

    @Test
    void overTlsOnlyTheSettingTrueDemandsMessageAuthenticator() {
        shown = new CertificateNames(List.of("campus"), List.of());
        assertThat(receive(packet(1, 0, VECTOR, USER + "210301"))).isTrue();
        client = new FakeClient("campus", client.secret(), Client.Signing.ALWAYS, true, false);
        assertThat(receive(packet(1, 1, VECTOR, USER))).isFalse();
        assertThat(discards).containsExactly(Discard.MISSING_MESSAGE_AUTHENTICATOR);
    }
}
