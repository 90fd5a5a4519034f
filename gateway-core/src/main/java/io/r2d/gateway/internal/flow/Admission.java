package io.r2d.gateway.internal.flow;

import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Limits the requests in flight. New logins get three quarters of each limit; the rest is kept for work under way. */
final class Admission {
    private final AtomicInteger total = new AtomicInteger();
    private final Map<String, AtomicInteger> byClient = new ConcurrentHashMap<>();
    private volatile boolean closed;

    /** Gives the call a place, or drops it. */
    boolean admit(Call call, Config.Limits limits) {
        Packet request = call.request();
        boolean newLogin = request.code() == Code.ACCESS_REQUEST && request.first(Types.STATE) == null;
        AtomicInteger own = byClient.computeIfAbsent(call.client().name(), name -> new AtomicInteger());
        boolean clientFull = own.incrementAndGet() > share(limits.inFlightPerClient(), newLogin);
        boolean full = total.incrementAndGet() > share(limits.inFlight(), newLogin);
        call.holds(() -> {
            own.decrementAndGet();
            total.decrementAndGet();
        });
        if (closed || clientFull || full) {
            call.drop(closed ? Cause.SHUTTING_DOWN : clientFull ? Cause.CLIENT_OVERLOAD : Cause.OVERLOAD, "");
            return false;
        }
        return true;
    }

    int inFlight() {
        return total.get();
    }

    void close() {
        closed = true;
    }

    private static int share(int limit, boolean newLogin) {
        return newLogin ? limit - limit / 4 : limit;
    }
}
