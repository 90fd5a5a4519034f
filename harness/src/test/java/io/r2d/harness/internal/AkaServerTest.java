package io.r2d.harness.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Application;
import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.harness.internal.aka.Handset;
import io.r2d.harness.internal.aka.Milenage;
import io.r2d.harness.internal.aka.Pdn;
import io.r2d.harness.internal.aka.Subscription;
import io.r2d.harness.internal.aka.Wishes;
import java.util.List;
import org.junit.jupiter.api.Test;

class AkaServerTest {
    private static final String IMSI = "001010123456789";
    private static final String IMEI = "001234567890120";

    private final Milenage secret = Milenage.random();
    private final AkaServer server = new AkaServer(List.of(new Subscription(
            IMSI, secret, IMEI, List.of("internet", "ims"), new Pdn(Pdn.SINGLE, Pdn.IPV6, 0), List.of())));
    private Handset handset = new Handset("6" + IMSI, secret, IMEI);
    private Result result;
    private Message answer;

    @Test
    void theEapApplicationGetsTheKeyAndNothingOf3gpp() {
        attach(Application.EAP, "WLAN");

        assertThat(result).isEqualTo(Result.SUCCESS);
        assertThat(answer.first(KnownAvp.EAP_MASTER_SESSION_KEY).value()).isEqualTo(handset.sessionKey());
        assertThat(answer.avps()).map(Avp::code).containsExactly(462, 464);
    }

    @Test
    void staAlsoGetsTheGrantedApnAndItsPdnType() {
        attach(Application.STA, "WLAN");

        assertThat(answer.avps()).map(Avp::code).containsExactly(462, 464, 1503, 1430);
        assertThat(answer.avps().get(3).members())
                .contains(
                        new Avp(10415, 1456, true, new byte[] {0, 0, 0, 1}),
                        new Avp(0, 493, true, "ims".getBytes(UTF_8)));
    }

    @Test
    void theKeysAreBoundToTheAnidOfTheRequest() {
        attach(Application.STA, "HRPD");

        assertThat(result).isEqualTo(Result.AUTHENTICATION_REJECTED);
    }

    @Test
    void aSimInAnotherHandsetIsNotAuthorized() {
        handset = new Handset("6" + IMSI, secret, "001234567890138");

        attach(Application.STA, "WLAN");

        assertThat(result).isEqualTo(Result.AUTHORIZATION_REJECTED);
        assertThat(answer.first(KnownAvp.EAP_MASTER_SESSION_KEY)).isNull();
    }

    @Test
    void aSessionCanAuthenticateAgain() {
        attach(Application.STA, "WLAN");
        byte[] first = handset.sessionKey();

        attach(Application.STA, "WLAN");

        assertThat(handset.sessionKey()).hasSize(64).isNotEqualTo(first);
    }

    private void attach(int application, String anid) {
        byte[] eap = handset.begin(new Wishes("ims", null, null));
        while (eap != null) {
            Message request = Message.request(
                    Command.DIAMETER_EAP,
                    application,
                    List.of(
                            KnownAvp.SESSION_ID.of("gw.example.org;1;1"),
                            KnownAvp.EAP_PAYLOAD.of(eap),
                            new Avp(10415, 1504, true, anid.getBytes(UTF_8))));
            server.serve(request, (code, avps) -> {
                result = code;
                answer = request.answer(false, avps);
            });
            eap = handset.respond(answer.first(KnownAvp.EAP_PAYLOAD).value());
        }
    }
}
