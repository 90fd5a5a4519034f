package io.r2d.gateway.internal.session;

import io.r2d.diameter.internal.message.Application;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Makes Session-Ids (RFC 6733 section 8.8) as {@code host;start time;counter;instance} and one letter. The instance is
 * random, so gateways with one name and one start time differ. The letter gives the login's application to a gateway
 * that knows the session by its Class alone.
 */
final class SessionIds {
    private static final Map<Integer, String> ENDINGS =
            Map.of(Application.NASREQ, "-n", Application.EAP, "-e", Application.STA, "-s");

    private final AtomicLong next;
    private final String instance = Long.toUnsignedString(new SecureRandom().nextLong() >>> 8, Character.MAX_RADIX);

    SessionIds(Instant start) {
        next = new AtomicLong(start.getEpochSecond() << 32);
    }

    String next(String host, int application) {
        long number = next.incrementAndGet();
        return host
                + ';'
                + (number >>> 32)
                + ';'
                + (number & 0xffffffffL)
                + ';'
                + instance
                + ENDINGS.getOrDefault(application, "-a");
    }

    static int applicationOf(String sessionId) {
        return ENDINGS.entrySet().stream()
                .filter(ending -> sessionId.endsWith(ending.getValue()))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(Application.NASREQ);
    }
}
