package io.r2d.it;

import static io.r2d.it.Supplicant.assertKeysMatch;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Identity;
import io.r2d.harness.internal.EapRelay;
import io.r2d.harness.internal.HomeServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** eapol_test through r2d to the harness's home server, which hands EAP to hostapd. */
class EapIT {
    @RegisterExtension
    static final Lab LAB = new Lab();

    private static Certificates certificates;
    private static Supplicant supplicant;

    @BeforeAll
    static void start() throws IOException {
        certificates = new Certificates(LAB);
        Hostapd hostapd = new Hostapd(LAB, certificates);
        EapRelay relay = LAB.own(new EapRelay(new InetSocketAddress(Lab.LOOPBACK, hostapd.port), Hostapd.SECRET));
        HomeServer home = LAB.own(new HomeServer(new Identity("aaa.example.net", "example.net"), 0, relay));
        R2d gateway = R2d.before(LAB, R2d.peer("aaa.example.net", home.address().getPort()));
        supplicant = new Supplicant(LAB, gateway.authPort, R2d.SECRET);
    }

    @ParameterizedTest
    @CsvSource({"PEAP, MSCHAPV2", "TTLS, PAP"})
    void aTunnelledMethodEndsInMatchingKeys(String method, String inner) throws IOException {
        assertKeysMatch(supplicant.tunnelled(method, inner, Hostapd.PASSWORD, certificates));
    }

    @Test
    void tlsEndsInMatchingKeys() throws IOException {
        assertKeysMatch(supplicant.tls(certificates.issue("laptop.example.net"), certificates));
    }

    @ParameterizedTest
    @CsvSource({"PEAP, MSCHAPV2", "TTLS, PAP"})
    void aWrongPasswordEndsInARejectWithoutKeys(String method, String inner) throws IOException {
        Program attempt = supplicant.tunnelled(method, inner, "a guess", certificates);

        assertThat(attempt.out())
                .contains("code=3 (Access-Reject)", "EAP: Received EAP-Failure")
                .doesNotContain("MS-MPPE-Recv-Key");
        assertThat(attempt.status()).isNotZero();
    }
}
