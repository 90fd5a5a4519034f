package io.r2d.gateway.internal.observe;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.r2d.mappings.internal.Note;
import io.r2d.radius.internal.text.Printable;
import java.time.Duration;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs each kind of problem once in a while, with what to do about it. A flood of bad packets cannot flood the log. */
public final class ProblemLog implements Observer {
    static final Duration QUIET = Duration.ofSeconds(30);

    private static final Logger LOG = LoggerFactory.getLogger(ProblemLog.class);

    /** Keys are made of fixed reasons and configured names; this is for names that reloads have left behind. */
    private static final int MAX_KEYS = 10_000;

    private final Cache<String, Window> windows =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(MAX_KEYS).build();
    private final LongSupplier clock;

    private static final class Window {
        private boolean used;
        private long opened;
        private long held;

        /** How many lines were held back before this one, or -1 if it is held back itself. */
        synchronized long pass(long now) {
            if (used && now - opened < QUIET.toNanos()) {
                held++;
                return -1;
            }
            long count = held;
            used = true;
            opened = now;
            held = 0;
            return count;
        }
    }

    public ProblemLog(LongSupplier nanoTime) {
        this.clock = nanoTime;
    }

    @Override
    public void finished(Transaction transaction) {
        Cause cause = transaction.cause();
        if (cause != null) {
            warn(
                    cause + transaction.client(),
                    () -> Label.of(cause) + ": " + Label.of(transaction.type()) + " of "
                            + Printable.quoted(transaction.user()) + " from client " + transaction.client() + ", "
                            + Label.of(transaction.outcome()) + bracketed(transaction.detail()) + ": "
                            + cause.advice());
        }
        for (Note note : transaction.notes()) {
            if (note.reason() == Note.Reason.ESCAPED) {
                warn(
                        note.reason() + transaction.client(),
                        () -> note + "; set the charset of client " + transaction.client());
            }
        }
    }

    @Override
    public void dropped(Drop drop) {
        warn(
                drop.reason() + " " + drop.client(),
                () -> drop.reason() + ": dropped from " + drop.from()
                        + (drop.client().isEmpty() ? "" : ", client " + drop.client()) + bracketed(drop.detail())
                        + (drop.advice().isEmpty() ? "" : ": " + drop.advice()));
    }

    @Override
    public void peerUp(String host) {
        windows.asMap().keySet().removeIf(key -> key.startsWith(host + ": "));
        LOG.info("Peer {} is open", host);
    }

    @Override
    public void peerDown(String host, String why, boolean intended) {
        if (intended) {
            LOG.info("Peer {} is closed: {}", host, why);
        } else {
            // By the start of the reason, so that a peer that now fails in another way is reported at once.
            warn(host + ": " + why.substring(0, Math.min(why.length(), 20)), () -> "Peer " + host + " is down: " + why);
        }
    }

    private void warn(String key, Supplier<String> line) {
        long held = windows.get(key, unused -> new Window()).pass(clock.getAsLong());
        if (held >= 0) {
            LOG.warn("{}{}", line.get(), held == 0 ? "" : " [" + held + " more since the last such line]");
        }
    }

    private static String bracketed(String detail) {
        return detail.isEmpty() ? "" : " (" + detail + ")";
    }
}
