package io.r2d.diameter.internal.peer;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The algorithm of RFC 3539 appendix A for one connection. It departs in two points. A reopened connection runs its
 * three exchanges back to back instead of Tw apart, so that it carries traffic at once. Meanwhile it serves the peer's
 * requests instead of throwing them away, because the peer may be reopening too.
 */
final class Watchdog {
    /** INITIAL and DOWN have no connection, and so no watchdog. */
    enum Health {
        REOPEN,
        OKAY,
        SUSPECT
    }

    /** What the peer must do after an event. */
    enum Action {
        NONE,
        SEND_WATCHDOG,
        FAIL_OVER,
        FAIL_BACK,
        CLOSE
    }

    private static final int EXCHANGES_TO_REOPEN = 3;
    private static final long MAX_JITTER = Duration.ofSeconds(2).toNanos();

    private long interval;
    private long period;
    private Health health;
    private boolean pending;
    private int answers;
    private long timerSet;

    /** A reopened connection must be {@link #probe}d at once. */
    Watchdog(Duration interval, boolean reopened, long now) {
        this.health = reopened ? Health.REOPEN : Health.OKAY;
        this.timerSet = now;
        setInterval(interval);
    }

    void setInterval(Duration tw) {
        interval = tw.toNanos();
        drawPeriod();
    }

    Health health() {
        return health;
    }

    Action received(boolean watchdogAnswer, long now) {
        boolean awaited = watchdogAnswer && pending;
        pending &= !watchdogAnswer;
        if (health == Health.REOPEN && !awaited) {
            return Action.NONE;
        }
        timerSet = now;
        if (health == Health.REOPEN && ++answers < EXCHANGES_TO_REOPEN) {
            return probe(now);
        }
        Action action = health == Health.OKAY ? Action.NONE : Action.FAIL_BACK;
        health = Health.OKAY;
        return action;
    }

    /** Asks now instead of waiting for Tw, unless a request is out already. */
    Action probe(long now) {
        if (pending) {
            return Action.NONE;
        }
        pending = true;
        timerSet = now;
        return Action.SEND_WATCHDOG;
    }

    Action tick(long now) {
        if (now - timerSet < period) {
            return Action.NONE;
        }
        timerSet = now;
        drawPeriod();
        if (health == Health.SUSPECT || (health == Health.REOPEN && pending && answers < 0)) {
            return Action.CLOSE;
        }
        if (!pending) {
            return probe(now);
        }
        if (health == Health.REOPEN) {
            answers = -1;
            return Action.NONE;
        }
        health = Health.SUSPECT;
        return Action.FAIL_OVER;
    }

    private void drawPeriod() {
        long jitter = Math.min(MAX_JITTER, interval / 4);
        period = interval + ThreadLocalRandom.current().nextLong(-jitter, jitter + 1);
    }
}
