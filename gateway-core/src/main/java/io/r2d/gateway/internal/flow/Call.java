package io.r2d.gateway.internal.flow;

import io.r2d.gateway.internal.config.ClientConfig;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.gateway.internal.observe.Observer;
import io.r2d.gateway.internal.observe.Step;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.gateway.internal.observe.Transaction.Outcome;
import io.r2d.mappings.internal.Engine;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.server.Exchange;
import java.net.InetAddress;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A RADIUS request that is being served. It ends exactly once, whatever happens, and on its own event loop. */
final class Call {
    private static final Logger LOG = LoggerFactory.getLogger(Call.class);

    private final Exchange<ClientConfig> exchange;
    private final Transaction transaction;
    private final Observer observer;
    private @Nullable Runnable release;
    private boolean ended;

    Call(Exchange<ClientConfig> exchange, Observer observer) {
        this.exchange = exchange;
        this.observer = observer;
        boolean login = request().code() == Code.ACCESS_REQUEST;
        transaction = new Transaction(login ? Transaction.Type.AUTH : Transaction.Type.ACCT, client().name());
        transaction.add(new Step.Radius(false, client().name(), exchange.sender(), request()));
        transaction.setUser(Engine.userOf(request(), client().charset()));
    }

    Packet request() {
        return exchange.request();
    }

    ClientConfig client() {
        return exchange.client();
    }

    InetAddress sender() {
        return exchange.sender().getAddress();
    }

    Executor loop() {
        return exchange.loop();
    }

    Transaction transaction() {
        return transaction;
    }

    /** Gives back the call's place among the requests in flight when it ends. */
    void holds(Runnable place) {
        release = place;
    }

    /** Runs a step of a flow. A fault in it must not leave the call in flight for ever. */
    void guard(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException e) {
            LOG.error("Failed to serve {} from client {}", request().code(), client().name(), e);
            if (!ended) {
                drop(Cause.INTERNAL_ERROR, "");
            }
        }
    }

    void reply(Packet reply) {
        if (!exchange.reply(reply)) {
            end(Outcome.UNANSWERED);
            return;
        }
        transaction.add(new Step.Radius(true, client().name(), exchange.sender(), reply));
        end(
                switch (reply.code()) {
                    case ACCESS_ACCEPT -> Outcome.ACCEPT;
                    case ACCESS_CHALLENGE -> Outcome.CHALLENGE;
                    case ACCESS_REJECT -> Outcome.REJECT;
                    default -> Outcome.DONE;
                });
    }

    void reject(Cause cause, String detail) {
        transaction.setCause(cause, detail);
        reply(Engine.reject(request()));
    }

    void drop(Cause cause, String detail) {
        transaction.setCause(cause, detail);
        exchange.abandon();
        end(Outcome.UNANSWERED);
    }

    private void end(Outcome outcome) {
        ended = true;
        transaction.finish(outcome);
        try {
            observer.finished(transaction);
        } finally {
            if (release != null) {
                release.run();
            }
        }
    }
}
