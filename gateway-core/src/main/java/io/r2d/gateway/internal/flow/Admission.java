package io.r2d.gateway.internal.flow;

import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.observe.Cause;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Limits the requests in flight. New logins get three quarters of each limit; the rest is kept for work under way. */
public final class Admission {
    private final AtomicInteger total = new AtomicInteger();
    private final Map<String, AtomicInteger> byClient = new ConcurrentHashMap<>();
    private volatile boolean closed;

    /** Gives the job a place, or drops it. */
    boolean admit(Job job, boolean newLogin, Config.Limits limits) {
        AtomicInteger own = byClient.computeIfAbsent(job.transaction().client(), name -> new AtomicInteger());
        boolean clientFull = own.incrementAndGet() > share(limits.inFlightPerClient(), newLogin);
        boolean full = total.incrementAndGet() > share(limits.inFlight(), newLogin);
        job.holds(() -> {
            own.decrementAndGet();
            total.decrementAndGet();
        });
        if (closed || clientFull || full) {
            job.drop(closed ? Cause.SHUTTING_DOWN : clientFull ? Cause.CLIENT_OVERLOAD : Cause.OVERLOAD, "");
            return false;
        }
        return true;
    }

    public int inFlight() {
        return total.get();
    }

    /** Takes no more requests. Those in flight go on. */
    public void close() {
        closed = true;
    }

    private static int share(int limit, boolean newLogin) {
        return newLogin ? limit - limit / 4 : limit;
    }
}
