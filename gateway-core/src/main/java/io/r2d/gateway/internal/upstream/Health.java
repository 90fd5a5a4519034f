package io.r2d.gateway.internal.upstream;

import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.time.Duration;

/**
 * What is known of one port of one server. It is dead when a request goes unanswered and nothing else is heard
 * meanwhile, and alive again with any genuine reply, which Status-Server asks for (RFC 5997 section 4).
 */
final class Health {
    static final long PROBE = Duration.ofSeconds(2).toNanos();

    /** Not every server answers Status-Server, so a dead one is given real requests again after this long. */
    static final long PARDON = Duration.ofSeconds(30).toNanos();

    private volatile boolean dead;
    private boolean signs;
    private long lastHeard;
    private long diedAt;
    private long probedAt;

    Health(long now) {
        lastHeard = now - 1;
    }

    boolean isDead() {
        return dead;
    }

    boolean isAvoided(long now) {
        return dead && now - diedAt < PARDON;
    }

    /** Whether it has signed a reply that it did not have to sign, and so has no excuse not to (CVE-2024-3596). */
    boolean signs() {
        return signs;
    }

    /** True if that revives it. */
    boolean heard(Packet request, Packet reply, long now) {
        signs |= request.code() == Code.ACCESS_REQUEST
                && !request.has(Types.EAP_MESSAGE)
                && reply.has(Types.MESSAGE_AUTHENTICATOR);
        lastHeard = now;
        boolean revived = dead;
        dead = false;
        return revived;
    }

    /** True if that kills it. */
    boolean silentSince(long sent, long now) {
        if (lastHeard - sent >= 0) {
            return false;
        }
        boolean killed = !dead;
        dead = true;
        diedAt = now;
        probedAt = killed ? now - PROBE : probedAt;
        return killed;
    }

    /** True if a probe is due, which is then taken as sent. */
    boolean takeProbe(long now) {
        boolean due = dead && now - probedAt >= PROBE;
        probedAt = due ? now : probedAt;
        return due;
    }
}
