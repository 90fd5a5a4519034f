package io.r2d.gateway.internal.session;

import io.r2d.mappings.internal.RecordType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One session's accounting progress: gives each record its number, and the same again if the NAS repeats it. */
final class Ledger {
    /** Enough for a Start, two updates and a Stop that all wait for a server to come back. */
    static final int REMEMBERED = 4;

    private static final long MAX_NUMBER = 0xffffffffL;

    private final List<Line> lines = new ArrayList<>(2);
    private final String id;
    /** Some other gateway, or this one in an earlier life, may have given out numbers. */
    private final boolean resumed;

    private long last = -1;
    private boolean started;
    private boolean closed;
    private long stoppedAt = -1;

    /** A record that was given a number. */
    static final class Line {
        private final long fingerprint;
        private final long delay;
        private final long number;
        private volatile boolean recorded;

        private Line(Entry entry, long number) {
            this.fingerprint = entry.fingerprint();
            this.delay = entry.delay();
            this.number = number;
        }

        long number() {
            return number;
        }

        void markRecorded() {
            recorded = true;
        }
    }

    Ledger(Entry first, boolean shared) {
        this.id = first.id();
        this.resumed = shared && first.type() != RecordType.START;
    }

    /**
     * Whether the record is one of this session's, and does not begin another under the same name.
     *
     * @param certain the record carries the session's Class
     * @param loggedInAgain a newer login of the same user and station waits for its Start
     */
    boolean takes(Entry entry, boolean certain, boolean loggedInAgain) {
        Line same = find(entry);
        if (entry.type() == RecordType.START || entry.onOrOff()) {
            // A new Start may be the same bytes as the old one. A repeated one has waited longer, or got no response.
            boolean repeated = same != null && (!same.recorded || entry.delay() > same.delay);
            return repeated || !beginsAnother(entry, loggedInAgain);
        }
        boolean overtaken = entry.type() != RecordType.STOP && entry.sessionTime() <= stoppedAt && !loggedInAgain;
        return same != null || !closed || certain || overtaken;
    }

    private boolean beginsAnother(Entry start, boolean loggedInAgain) {
        if (!id.isEmpty() && !start.id().isEmpty() && !id.equals(start.id())) {
            return true;
        }
        // A Start that has waited, and is the first, was overtaken by its own Stop.
        boolean late = !started && !loggedInAgain && !start.onOrOff() && start.delay() > 0;
        return closed ? !late : started && loggedInAgain;
    }

    Line enter(Entry entry, long epochSecond) {
        Line line = find(entry);
        if (line == null) {
            line = new Line(entry, nextNumber(entry, epochSecond));
            if (lines.size() == REMEMBERED) {
                lines.remove(
                        lines.stream().filter(old -> old.recorded).findFirst().orElse(lines.get(0)));
            }
            lines.add(line);
        }
        if (entry.type() == RecordType.STOP || entry.onOrOff()) {
            closed = true;
            stoppedAt = entry.sessionTime();
        }
        return line;
    }

    private long nextNumber(Entry entry, long epochSecond) {
        if (entry.type() == RecordType.START && !started) {
            started = true;
            last = Math.max(last, 0);
            return 0;
        }
        // Zero stays free for a Start that was overtaken, except where none can come.
        long number = Math.max(last + 1, entry.onOrOff() ? 0 : 1);
        if (resumed) {
            // No NAS sends more than a record a second, so this is past every number that was given before.
            long seconds = entry.sessionTime() >= 0 ? entry.sessionTime() : epochSecond;
            number = Math.max(number, Math.min(seconds, Integer.MAX_VALUE) + (entry.type() == RecordType.STOP ? 2 : 1));
        }
        last = Math.min(number, MAX_NUMBER);
        return last;
    }

    @Nullable
    Line find(Entry entry) {
        for (Line line : lines) {
            if (line.fingerprint == entry.fingerprint()) {
                return line;
            }
        }
        return null;
    }
}
