package io.r2d.harness.internal;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.harness.internal.HomeServer.Answerer;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Serves DERs by handing their EAP to a RADIUS server, such as hostapd, one request at a time. */
public final class EapRelay implements HomeServer.Service, AutoCloseable {
    private static final int MAX_WAITING = 256;

    private final ExecutorService worker =
            new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(MAX_WAITING));
    private final RadiusCaller caller;

    public EapRelay(InetSocketAddress server, String secret) throws IOException {
        caller = new RadiusCaller(server, secret, Duration.ofSeconds(3));
    }

    @Override
    public void serve(Message request, Answerer answerer) {
        try {
            worker.execute(() -> {
                try {
                    answer(caller.ask(attributesOf(request)), answerer);
                } catch (IOException e) {
                    answerer.answer(Result.UNABLE_TO_DELIVER, List.of());
                }
            });
        } catch (RejectedExecutionException e) {
            answerer.answer(Result.TOO_BUSY, List.of());
        }
    }

    @Override
    public void close() {
        worker.shutdownNow();
        caller.close();
    }

    private static List<Attribute> attributesOf(Message request) {
        List<Attribute> attributes = new ArrayList<>();
        for (Avp avp : request.avps()) {
            if (avp.is(KnownAvp.USER_NAME) || avp.is(KnownAvp.STATE)) {
                attributes.add(Attribute.of(avp.code(), avp.value()));
            } else if (avp.is(KnownAvp.EAP_PAYLOAD)) {
                attributes.addAll(Attribute.split(Types.EAP_MESSAGE, avp.value()));
            }
        }
        return attributes;
    }

    private static void answer(Packet reply, Answerer answerer) {
        List<Avp> avps = new ArrayList<>();
        if (reply.has(Types.EAP_MESSAGE)) {
            avps.add(KnownAvp.EAP_PAYLOAD.of(reply.joined(Types.EAP_MESSAGE)));
        }
        if (reply.has(Types.STATE)) {
            avps.add(KnownAvp.STATE.of(reply.joined(Types.STATE)));
        }
        byte[] key = RadiusCaller.sessionKey(reply);
        if (key.length > 0) {
            avps.add(KnownAvp.EAP_MASTER_SESSION_KEY.of(key));
        }
        Result result = switch (reply.code()) {
            case ACCESS_ACCEPT -> Result.SUCCESS;
            case ACCESS_CHALLENGE -> Result.MULTI_ROUND_AUTH;
            default -> Result.AUTHENTICATION_REJECTED;
        };
        answerer.answer(result, avps);
    }
}
