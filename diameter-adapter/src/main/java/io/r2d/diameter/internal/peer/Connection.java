package io.r2d.diameter.internal.peer;

import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.Fault;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.MessageCodec.Decoded;
import io.r2d.diameter.internal.message.Result;
import io.r2d.diameter.internal.peer.NodeHandler.Refused;
import io.r2d.diameter.internal.peer.Watchdog.Health;
import java.util.List;

/** A link after the capabilities exchange: carries requests and answers, and watches over the other side. */
final class Connection {
    /** Told once, when the connection must end. */
    interface Ending {
        /** With {@code stayAway}, the peer has asked not to be called again soon. */
        void end(String why, boolean stayAway);
    }

    private static final List<String> DISCONNECT_CAUSES = List.of("REBOOTING", "BUSY", "DO_NOT_WANT_TO_TALK_TO_YOU");

    private final Link link;
    private final Capabilities capabilities;
    private final Watchdog watchdog;
    private final LocalNode local;
    private final NodeHandler handler;
    private final String host;
    private final Ending ending;
    private final PendingRequests pending = new PendingRequests();
    private long lastHeard;
    private boolean stalled;

    Connection(
            Link link,
            Capabilities capabilities,
            Watchdog watchdog,
            LocalNode local,
            NodeHandler handler,
            String host,
            Ending ending) {
        this.link = link;
        this.capabilities = capabilities;
        this.watchdog = watchdog;
        this.local = local;
        this.handler = handler;
        this.host = host;
        this.ending = ending;
    }

    void start(long now) {
        lastHeard = now;
        if (watchdog.health() == Health.REOPEN) {
            probe(now);
        } else {
            handler.up(host);
        }
    }

    Link link() {
        return link;
    }

    Capabilities capabilities() {
        return capabilities;
    }

    Watchdog watchdog() {
        return watchdog;
    }

    PendingRequests pending() {
        return pending;
    }

    boolean isStalled() {
        return stalled || !link.isWritable();
    }

    void probe(long now) {
        act(watchdog.probe(now));
    }

    void received(Decoded decoded, long now) {
        Message message = decoded.message();
        lastHeard = now;
        stalled = false;
        boolean watchdogAnswer = !message.isRequest() && message.is(Command.DEVICE_WATCHDOG);
        Fault fault = decoded.fault();
        if (fault != null) {
            handler.refused(Refused.MALFORMED_MESSAGE, host, message.name() + ": " + fault.why());
        }
        if (message.isRequest()) {
            serve(decoded);
        } else if (!watchdogAnswer && !decoded.breaksStream() && !pending.answered(decoded)) {
            handler.refused(Refused.UNMATCHED_ANSWER, host, message.name() + " is late, or matches no request");
        }
        if (fault != null && decoded.breaksStream()) {
            ending.end("it sent something that is not Diameter: " + fault.why(), false);
        } else if (!message.is(Command.DISCONNECT_PEER)) {
            act(watchdog.received(watchdogAnswer, now));
        }
    }

    void tick(long now) {
        // A whole time-out of silence says more than the watchdog knows yet: let other peers go first, and ask.
        if (!stalled && pending.hasExpiredSince(lastHeard, now)) {
            stalled = true;
            probe(now);
        }
        pending.expire(now);
        act(watchdog.tick(now));
    }

    private void serve(Decoded decoded) {
        Message request = decoded.message();
        Fault fault = Inspection.of(decoded, local, handler);
        if (fault != null) {
            if (decoded.fault() == null) {
                handler.refused(Refused.BAD_REQUEST, host, request.name() + ": " + fault.why());
            }
            link.send(local.refusal(request, fault, link));
        } else if (request.is(Command.CAPABILITIES_EXCHANGE)) {
            link.send(local.answer(request, Result.SUCCESS, local.capabilities(link)));
        } else if (request.is(Command.DEVICE_WATCHDOG)) {
            link.send(local.answer(request, Result.SUCCESS, List.of()));
        } else if (request.is(Command.DISCONNECT_PEER)) {
            link.send(local.answer(request, Result.SUCCESS, List.of()));
            long cause = request.number(KnownAvp.DISCONNECT_CAUSE);
            String name = cause < DISCONNECT_CAUSES.size() ? DISCONNECT_CAUSES.get((int) cause) : "cause " + cause;
            ending.end("it sent DPR (" + name + ")", cause == 1 || cause == 2);
        } else {
            handler.requested(host, request, link::send);
        }
    }

    private void act(Watchdog.Action action) {
        switch (action) {
            case NONE -> {}
            case SEND_WATCHDOG -> link.send(local.request(Command.DEVICE_WATCHDOG, List.of()));
            case FAIL_BACK -> handler.up(host);
            case FAIL_OVER -> {
                handler.down(host, "it is SUSPECT: no answer to a watchdog request", false);
                pending.returnAll();
            }
            case CLOSE -> ending.end("it stayed silent for another watchdog interval", false);
        }
    }
}
