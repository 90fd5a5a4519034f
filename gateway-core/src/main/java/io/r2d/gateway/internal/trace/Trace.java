package io.r2d.gateway.internal.trace;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.r2d.gateway.internal.observe.Label;
import io.r2d.gateway.internal.observe.Observer;
import io.r2d.gateway.internal.observe.Story;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.mappings.internal.dictionary.AvpDictionary;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One listener's view. The event loops only filter and queue; the listener's thread does the telling. */
public final class Trace implements Observer {
    static final int MAX_WAITING = 1024;

    private final BlockingQueue<Transaction> waiting = new ArrayBlockingQueue<>(MAX_WAITING);
    private final AtomicLong lost = new AtomicLong();
    private final Predicate<Transaction> filter;
    private final Story story;
    private final @Nullable Pcap pcap;

    /** One line of a trace, as plain data. */
    public sealed interface Line {}

    /** So many transactions were left out, because the listener did not keep up. */
    public record Lost(long lost) implements Line {}

    /** If it was asked for, {@code pcap} holds records to go after a {@link Pcap#header}. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Seen(
            String time, String kind, String outcome, double millis, Story.Told story, byte @Nullable [] pcap)
            implements Line {}

    public Trace(Predicate<Transaction> filter, RadiusDictionary dictionary, AvpDictionary names, boolean withPackets) {
        this.filter = filter;
        this.story = new Story(dictionary, names);
        this.pcap = withPackets ? new Pcap(dictionary, names) : null;
    }

    @Override
    public void finished(Transaction transaction) {
        if (filter.test(transaction) && !waiting.offer(transaction)) {
            lost.incrementAndGet();
        }
    }

    /** Null if there is nothing to tell yet. For one thread at a time. */
    public @Nullable Line next() {
        // Only with room in the queue, or a listener that never catches up would get nothing but losses.
        if (lost.get() > 0 && waiting.remainingCapacity() >= MAX_WAITING / 8) {
            return new Lost(lost.getAndSet(0));
        }
        Transaction transaction = waiting.poll();
        if (transaction == null) {
            return null;
        }
        Instant began = Instant.now().minusNanos(System.nanoTime() - transaction.started());
        return new Seen(
                began.truncatedTo(ChronoUnit.MILLIS).toString(),
                Label.of(transaction.type()),
                Label.of(transaction.outcome()),
                Label.millis(transaction.nanos()),
                story.tell(transaction),
                pcap == null ? null : pcap.records(transaction, began));
    }
}
