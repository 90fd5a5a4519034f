package io.r2d.gateway.internal.observe;

import io.r2d.gateway.internal.config.Config;
import io.r2d.mappings.internal.Note;
import io.r2d.mappings.internal.sim.SimIdentity;
import io.r2d.radius.internal.text.Printable;
import java.time.Duration;
import java.util.List;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs each kind of problem once in a while, with what to do about it. A flood of bad packets cannot flood the log. */
public final class ProblemLog implements Observer {
    static final Duration QUIET = Duration.ofSeconds(30);
    private static final Logger LOG = LoggerFactory.getLogger(ProblemLog.class);

    private final Slots<Window> windows = new Slots<>(Window::new);
    private final Slots<Window> peers = new Slots<>(Window::new);
    private final LongSupplier clock;
    private volatile boolean showsImsi;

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
    public void configured(Config config) {
        showsImsi = config.log().showsImsi();
    }

    @Override
    public void finished(Transaction transaction) {
        Cause cause = transaction.cause();
        if (cause != null) {
            // A profile names few reasons, and each deserves its line.
            String key = cause == Cause.SUBSCRIBER_REFUSED ? transaction.detail() : transaction.client();
            // So does each rule of the engine, for they call for different cures.
            Note refusal = Note.refusalAmong(transaction.notes());
            Object kind = refusal == null ? cause : List.of(cause, refusal.reason());
            long held = windows.get(kind, key).pass(clock.getAsLong());
            if (held >= 0) {
                warn(
                        held,
                        Label.of(cause) + ": " + Label.of(transaction.type()) + " of "
                                + Printable.quoted(transaction.user())
                                + " from client " + transaction.client() + ", "
                                + Label.of(transaction.outcome()) + bracketed(transaction.detail()) + ": "
                                + cause.advice());
            }
        }
        for (int i = 0; i < transaction.notes().size(); i++) {
            Note note = transaction.notes().get(i);
            if (note.reason() == Note.Reason.ESCAPED) {
                long held = windows.get(note.reason(), transaction.client()).pass(clock.getAsLong());
                if (held >= 0) {
                    warn(held, note + "; set the charset of client " + transaction.client());
                }
            }
        }
    }

    @Override
    public void dropped(Drop drop) {
        long held = windows.get(drop.reason(), drop.client()).pass(clock.getAsLong());
        if (held >= 0) {
            warn(
                    held,
                    drop.reason() + ": dropped from " + drop.from()
                            + (drop.client().isEmpty() ? "" : ", client " + drop.client()) + bracketed(drop.detail())
                            + (drop.advice().isEmpty() ? "" : ": " + drop.advice()));
        }
    }

    @Override
    public void peerUp(String host) {
        peers.forget(host);
        LOG.info("Peer {} is open", host);
    }

    @Override
    public void peerDown(String host, String why, boolean intended) {
        if (intended) {
            LOG.info("Peer {} is closed: {}", host, why);
            return;
        }
        // By the start of the reason, so that a peer that now fails in another way is reported at once.
        long held =
                peers.get(host, why.substring(0, Math.min(why.length(), 20))).pass(clock.getAsLong());
        if (held >= 0) {
            warn(held, "Peer " + host + " is down: " + why);
        }
    }

    /** A name may also come back in a realm, or in a server's own words. */
    private void warn(long held, String line) {
        LOG.warn(
                "{}{}",
                showsImsi ? line : SimIdentity.masked(line),
                held == 0 ? "" : " [" + held + " more since the last such line]");
    }

    private static String bracketed(String detail) {
        return detail.isEmpty() ? "" : " (" + detail + ")";
    }
}
