package io.r2d.harness.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.r2d.diameter.internal.message.Application;
import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.harness.internal.HomeServer.Answerer;
import io.r2d.harness.internal.aka.AuthenticationCentre;
import io.r2d.harness.internal.aka.Conversation;
import io.r2d.harness.internal.aka.Subscription;
import io.r2d.harness.internal.aka.Turn;
import io.r2d.radius.internal.packet.Types;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Serves DERs with EAP-AKA and EAP-AKA', in the EAP application and in STa. {@link Subscribers} adds the rest. */
public final class AkaServer implements HomeServer.Service {
    private static final int MAX_CONVERSATIONS = 10_000;
    private static final int MAX_ANID = 253;
    private static final int THREE_GPP = Application.vendorOf(Application.STA);

    private static final int USER_UNKNOWN = 5001;
    private static final int NO_APN_SUBSCRIPTION = 5451;

    private static final int SERVICE_SELECTION = 493;
    private static final int CONTEXT_IDENTIFIER = 1423;
    private static final int APN_CONFIGURATION = 1430;
    private static final int PDN_TYPE = 1456;
    private static final int AN_TRUSTED = 1503;
    private static final int ANID = 1504;
    private static final int TRUSTED = 0;

    private final AuthenticationCentre centre;
    /** By Session-Id. */
    private final Cache<String, Conversation> conversations = Caffeine.newBuilder()
            .maximumSize(MAX_CONVERSATIONS)
            .expireAfterAccess(Duration.ofMinutes(1))
            .build();

    public AkaServer(List<Subscription> subscriptions) {
        centre = new AuthenticationCentre(subscriptions);
    }

    @Override
    public void serve(Message request, Answerer answerer) {
        String session = request.text(KnownAvp.SESSION_ID);
        Avp payload = request.first(KnownAvp.EAP_PAYLOAD);
        Turn turn = conversations
                .get(session, fresh -> new Conversation(centre, networkOf(request)))
                .respond(payload == null ? new byte[0] : payload.value());
        List<Avp> avps = new ArrayList<>(List.of(KnownAvp.EAP_PAYLOAD.of(turn.eap())));
        if (turn instanceof Turn.Granted granted) {
            conversations.invalidate(session);
            grant(granted, request.application() == Application.STA, avps);
            answerer.answer(Result.SUCCESS, avps);
        } else if (turn instanceof Turn.Refused refused) {
            conversations.invalidate(session);
            refuse(refused, avps, answerer);
        } else {
            answerer.answer(Result.MULTI_ROUND_AUTH, avps);
        }
    }

    /** Only STa names the access network. */
    private static String networkOf(Message request) {
        return request.avps().stream()
                .filter(avp -> avp.vendor() == THREE_GPP && avp.code() == ANID && avp.value().length <= MAX_ANID)
                .map(Avp::text)
                .findFirst()
                .orElse("WLAN");
    }

    private static void grant(Turn.Granted granted, boolean sta, List<Avp> avps) {
        avps.add(KnownAvp.EAP_MASTER_SESSION_KEY.of(granted.sessionKey()));
        Subscription.Cellular continued = granted.continued();
        if (continued != null) {
            avps.add(new Avp(
                    0, Types.FRAMED_IP_ADDRESS, true, continued.address().getAddress()));
        }
        if (sta) {
            List<Avp> configuration = List.of(
                    number(CONTEXT_IDENTIFIER, 1),
                    // PDN-Type counts from 0 where RFC 7458 counts from 1.
                    number(PDN_TYPE, granted.pdn().family() - 1),
                    new Avp(0, SERVICE_SELECTION, true, granted.apn().getBytes(UTF_8)));
            avps.add(number(AN_TRUSTED, TRUSTED));
            avps.add(new Avp(THREE_GPP, APN_CONFIGURATION, true, group(configuration)));
        }
    }

    private static void refuse(Turn.Refused refused, List<Avp> avps, Answerer answerer) {
        avps.add(KnownAvp.ERROR_MESSAGE.of(refused.why()));
        switch (refused.reason()) {
            case NOT_AUTHENTICATED -> answerer.answer(Result.AUTHENTICATION_REJECTED, avps);
            case WRONG_DEVICE -> answerer.answer(Result.AUTHORIZATION_REJECTED, avps);
            case UNKNOWN_USER -> experimental(USER_UNKNOWN, avps, answerer);
            case APN_NOT_SUBSCRIBED -> experimental(NO_APN_SUBSCRIPTION, avps, answerer);
        }
    }

    private static void experimental(int code, List<Avp> avps, Answerer answerer) {
        avps.add(
                0,
                KnownAvp.EXPERIMENTAL_RESULT.of(
                        List.of(KnownAvp.VENDOR_ID.of(THREE_GPP), KnownAvp.EXPERIMENTAL_RESULT_CODE.of(code))));
        answerer.answer(null, avps);
    }

    /** Every group is encoded alike, whatever its code. */
    private static byte[] group(List<Avp> members) {
        return KnownAvp.PROXY_INFO.of(members).value();
    }

    private static Avp number(int code, int value) {
        return new Avp(
                THREE_GPP, code, true, ByteBuffer.allocate(4).putInt(value).array());
    }
}
