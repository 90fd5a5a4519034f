package io.r2d.gateway.internal.observe;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The latest case of each reason at each client, so that a flood of one kind hides no other. */
public final class RecentProblems implements Observer {
    static final int MAX_SHOWN = 50;

    private final Slots<Latest> slots = new Slots<>(Latest::new);
    private final LongSupplier clock;

    /** All text is escaped. The count is since the start; the rest is about the latest case. */
    public record Problem(
            String time,
            long count,
            String reason,
            String client,
            String from,
            String user,
            String detail,
            String advice) {}

    private static final class Latest {
        private long millis;
        private long count;
        private @Nullable Drop drop;
        private @Nullable Cause cause;
        private String client = "";
        private String user = "";
        private String detail = "";

        synchronized void set(long now, Drop dropped) {
            millis = now;
            count++;
            drop = dropped;
        }

        /** Not the transaction itself, which holds credentials. */
        synchronized void set(long now, Transaction transaction) {
            millis = now;
            count++;
            cause = transaction.cause();
            client = transaction.client();
            user = transaction.user();
            detail = transaction.detail();
        }

        synchronized Stream<Problem> problem() {
            String time = Instant.ofEpochMilli(millis).toString();
            if (drop != null) {
                return Stream.of(new Problem(
                        time, count, drop.reason(), drop.client(), drop.from(), "", drop.detail(), drop.advice()));
            }
            return cause == null
                    ? Stream.empty()
                    : Stream.of(new Problem(
                            time, count, Label.of(cause), client, "", Label.escaped(user), detail, cause.advice()));
        }
    }

    public RecentProblems(LongSupplier epochMillis) {
        this.clock = epochMillis;
    }

    @Override
    public void finished(Transaction transaction) {
        Cause cause = transaction.cause();
        if (cause != null) {
            slots.get(cause, transaction.client()).set(clock.getAsLong(), transaction);
        }
    }

    @Override
    public void dropped(Drop drop) {
        slots.get(drop.reason(), drop.client()).set(clock.getAsLong(), drop);
    }

    /** The newest first. */
    public List<Problem> latest() {
        return slots.all()
                .flatMap(Latest::problem)
                .sorted(Comparator.comparing((Problem problem) -> Instant.parse(problem.time()))
                        .reversed())
                .limit(MAX_SHOWN)
                .toList();
    }
}
