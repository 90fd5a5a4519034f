package io.r2d.harness.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.harness.internal.HomeServer.Answerer;
import io.r2d.radius.internal.packet.Secret;
import io.r2d.radius.internal.packet.Types;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/** The home server's usual service: PAP and CHAP against a list of users, one-time codes, accounting and STR. */
public final class Subscribers implements HomeServer.Service {
    static final int MAX_CHALLENGES = 10_000;

    private final Map<String, Subscriber> users = new HashMap<>();
    private final HomeServer.Service eap;
    /** The State that must come back, by Session-Id and user. */
    private final Cache<List<String>, byte[]> challenges = Caffeine.newBuilder()
            .maximumSize(MAX_CHALLENGES)
            .expireAfterWrite(Duration.ofMinutes(1))
            .build();

    /** Rejects EAP. */
    public Subscribers(List<Subscriber> users) {
        this(users, (request, answerer) -> answerer.answer(Result.AUTHENTICATION_REJECTED, List.of()));
    }

    public Subscribers(List<Subscriber> users, HomeServer.Service eap) {
        users.forEach(user -> this.users.put(user.name(), user));
        this.eap = eap;
    }

    @Override
    public void serve(Message request, Answerer answerer) {
        if (request.is(Command.DIAMETER_EAP)) {
            eap.serve(request, answerer);
        } else if (request.is(Command.AA)) {
            logIn(request, answerer);
        } else {
            answerer.answer(Result.SUCCESS, List.of());
        }
    }

    private void logIn(Message request, Answerer answerer) {
        Subscriber user = users.get(request.text(KnownAvp.USER_NAME));
        List<String> asker = List.of(request.text(KnownAvp.SESSION_ID), request.text(KnownAvp.USER_NAME));
        byte[] asked = challenges.asMap().remove(asker);
        Avp state = request.first(KnownAvp.STATE);
        boolean responds = asked != null && state != null && Arrays.equals(asked, state.value());
        if (user == null || !proves(request, responds ? user.code() : user.password())) {
            answerer.answer(Result.AUTHENTICATION_REJECTED, List.of(message("Wrong name or password")));
        } else if (responds || user.code().isEmpty()) {
            answerer.answer(Result.SUCCESS, user.grants());
        } else {
            byte[] fresh = new byte[8];
            ThreadLocalRandom.current().nextBytes(fresh);
            challenges.put(asker, fresh);
            answerer.answer(
                    Result.MULTI_ROUND_AUTH,
                    List.of(
                            message("Enter your one-time code"),
                            KnownAvp.STATE.of(fresh),
                            KnownAvp.MULTI_ROUND_TIME_OUT.of(60)));
        }
    }

    private static boolean proves(Message request, String password) {
        Avp chap = request.first(KnownAvp.CHAP_AUTH);
        if (chap == null) {
            return MessageDigest.isEqual(valueOf(request, Types.USER_PASSWORD), password.getBytes(UTF_8));
        }
        Avp ident = chap.member(KnownAvp.CHAP_IDENT);
        Avp response = chap.member(KnownAvp.CHAP_RESPONSE);
        if (ident == null || response == null) {
            return false;
        }
        MessageDigest md5 = Secret.md5();
        md5.update(ident.value());
        md5.update(password.getBytes(UTF_8));
        return MessageDigest.isEqual(md5.digest(valueOf(request, Types.CHAP_CHALLENGE)), response.value());
    }

    private static byte[] valueOf(Message request, int code) {
        return request.avps().stream()
                .filter(avp -> avp.vendor() == 0 && avp.code() == code)
                .map(Avp::value)
                .findFirst()
                .orElse(new byte[0]);
    }

    private static Avp message(String text) {
        return new Avp(0, Types.REPLY_MESSAGE, true, text.getBytes(UTF_8));
    }
}
