package io.r2d.diameter.internal.peer;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Fault;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.MessageCodec.Decoded;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One peer's requests from acceptance to outcome. Each gets exactly one outcome, which may submit another request. */
final class PendingRequests {
    /** A last resort: callers limit their own requests in flight. */
    static final int MAX = 1 << 20;

    private static final Logger LOG = LoggerFactory.getLogger(PendingRequests.class);

    private final Map<Integer, Entry> sent = new HashMap<>();
    /** Held back while the link is not writable, so that what expires meanwhile is never sent. */
    private final Deque<Entry> waiting = new ArrayDeque<>();

    private int hopByHop = ThreadLocalRandom.current().nextInt();
    private boolean writing;

    private record Entry(Message request, long submitted, long deadline, Consumer<Outcome> outcome) {
        /** A callback that fails must not cost the other requests their outcomes. */
        void finish(Outcome result) {
            try {
                outcome.accept(result);
            } catch (RuntimeException e) {
                LOG.error("Failed to handle the outcome of {}", request.name(), e);
            }
        }
    }

    int size() {
        return sent.size() + waiting.size();
    }

    void submit(Message request, long now, long deadline, Consumer<Outcome> outcome, Link link) {
        if (size() >= MAX) {
            outcome.accept(new Outcome.Returned(false));
            return;
        }
        waiting.add(new Entry(request.withIdentifiers(hopByHop++, request.endToEnd()), now, deadline, outcome));
        write(link, now);
    }

    void write(Link link, long now) {
        // What an outcome submits joins this loop. A loop of its own would nest as deep as the queue is long.
        if (!writing) {
            writing = true;
            try {
                drain(link, now);
            } finally {
                writing = false;
            }
        }
    }

    private void drain(Link link, long now) {
        while (!waiting.isEmpty() && link.isWritable()) {
            Entry entry = waiting.remove();
            if (now - entry.deadline() >= 0) {
                entry.finish(new Outcome.Expired());
            } else {
                sent.put(entry.request().hopByHop(), entry);
                link.send(entry.request());
            }
        }
    }

    /** False if the answer belongs to no request. */
    boolean answered(Decoded decoded) {
        Message answer = decoded.message();
        Entry entry = sent.get(answer.hopByHop());
        Fault fault = decoded.fault();
        if (entry == null || entry.request().commandCode() != answer.commandCode()) {
            return false;
        }
        if (fault == null && !isSameSession(entry.request(), answer)) {
            return false;
        }
        sent.remove(answer.hopByHop());
        entry.finish(fault == null ? new Outcome.Answered(answer) : new Outcome.Garbled(fault));
        return true;
    }

    /** Whether any request is out of time that was submitted since the peer was last heard. */
    boolean hasExpiredSince(long lastHeard, long now) {
        return sent.values().stream()
                .anyMatch(entry -> now - entry.deadline() >= 0 && entry.submitted() - lastHeard >= 0);
    }

    void expire(long now) {
        List<Entry> expired = new ArrayList<>();
        Predicate<Entry> late = entry -> now - entry.deadline() >= 0;
        sent.values().stream().filter(late).forEach(expired::add);
        waiting.stream().filter(late).forEach(expired::add);
        if (!expired.isEmpty()) {
            sent.values().removeIf(late);
            waiting.removeIf(late);
            expired.forEach(entry -> entry.finish(new Outcome.Expired()));
        }
    }

    /** Hands every request back for failover, oldest first (RFC 6733 section 5.5.4). */
    void returnAll() {
        List<Entry> written = new ArrayList<>(sent.values());
        written.sort(Comparator.comparingInt(entry -> entry.request().hopByHop() - hopByHop));
        List<Entry> unwritten = List.copyOf(waiting);
        sent.clear();
        waiting.clear();
        written.forEach(entry -> entry.finish(new Outcome.Returned(true)));
        unwritten.forEach(entry -> entry.finish(new Outcome.Returned(false)));
    }

    /** Only an error answer may lack the Session-Id (RFC 6733 section 7.2). */
    private static boolean isSameSession(Message request, Message answer) {
        Avp asked = request.first(KnownAvp.SESSION_ID);
        Avp told = answer.first(KnownAvp.SESSION_ID);
        if (asked == null || told == null) {
            return asked == null || answer.has(Message.ERROR);
        }
        return Arrays.equals(asked.value(), told.value());
    }
}
