package io.r2d.gateway.internal.flow;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.gateway.internal.observe.Step;
import io.r2d.radius.internal.packet.Attribute;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Limits the requests in flight, by their number and by the heap that they hold. New logins get three quarters of each
 * limit; the rest is kept for work under way.
 */
public final class Admission {
    /** The objects of one attribute and of its translation. A packet of 4 KB can have over a thousand. */
    private static final int BYTES_PER_ATTRIBUTE = 100;

    private final Load total = new Load();
    private final Map<String, Load> byClient = new ConcurrentHashMap<>();
    private final long room;
    private volatile boolean closed;

    private static final class Load {
        private final AtomicInteger requests = new AtomicInteger();
        private final AtomicLong bytes = new AtomicLong();

        /** Adds a request, and tells whether that passes a limit. */
        boolean overflows(long size, long maxRequests, long maxBytes) {
            boolean tooMany = requests.incrementAndGet() > maxRequests;
            return bytes.addAndGet(size) > maxBytes || tooMany;
        }

        void release(long size) {
            bytes.addAndGet(-size);
            requests.decrementAndGet();
        }
    }

    public Admission() {
        this(Runtime.getRuntime().maxMemory());
    }

    /** The requests' attributes get an eighth of the heap, and one client's get half of that. */
    Admission(long heap) {
        this.room = heap / 8;
    }

    /** Gives the job a place, or drops it. */
    boolean admit(Job job, boolean newLogin, Config.Limits limits) {
        long size = footprint(job);
        Load own = byClient.computeIfAbsent(job.transaction().client(), name -> new Load());
        boolean clientFull =
                own.overflows(size, share(limits.inFlightPerClient(), newLogin), share(room / 2, newLogin));
        boolean full = total.overflows(size, share(limits.inFlight(), newLogin), share(room, newLogin));
        job.holds(() -> {
            own.release(size);
            total.release(size);
        });
        if (closed || clientFull || full) {
            job.drop(closed ? Cause.SHUTTING_DOWN : clientFull ? Cause.CLIENT_OVERLOAD : Cause.OVERLOAD, "");
            return false;
        }
        return true;
    }

    public int inFlight() {
        return total.requests.get();
    }

    /** Takes no more requests. Those in flight go on. */
    public void close() {
        closed = true;
    }

    private static long share(long limit, boolean newLogin) {
        return newLogin ? limit - limit / 4 : limit;
    }

    /** Each value is held as it came, and again as it is sent on. */
    private static long footprint(Job job) {
        long bytes = 0;
        for (Step step : job.transaction().steps()) {
            if (step instanceof Step.Radius radius) {
                for (Attribute attribute : radius.packet().attributes()) {
                    bytes += BYTES_PER_ATTRIBUTE + 2L * attribute.value().length;
                }
            } else if (step instanceof Step.Diameter diameter) {
                for (Avp avp : diameter.message().avps()) {
                    bytes += BYTES_PER_ATTRIBUTE + 2L * avp.value().length;
                }
            }
        }
        return bytes;
    }
}
