package io.r2d.gateway.internal.flow;

import io.r2d.gateway.internal.observe.Cause;
import io.r2d.gateway.internal.observe.Observer;
import io.r2d.gateway.internal.observe.Step;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.gateway.internal.observe.Transaction.Outcome;
import io.r2d.mappings.internal.ChangeMapping;
import io.r2d.mappings.internal.Engine;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import io.r2d.radius.internal.server.Client;
import io.r2d.radius.internal.server.Exchange;
import java.net.InetAddress;
import java.nio.charset.Charset;
import java.util.concurrent.Executor;

/** A RADIUS request that is being served: a client's, or a server's CoA-Request or Disconnect-Request. */
final class Call<C extends Client> extends Job {
    private final Exchange<C> exchange;

    Call(Exchange<C> exchange, Charset charset, Observer observer) {
        super(typeOf(exchange.request().code()), exchange.client().name(), observer);
        this.exchange = exchange;
        transaction().add(new Step.Radius(false, client().name(), exchange.sender(), request()));
        transaction().setUser(Engine.userOf(request(), charset));
    }

    Packet request() {
        return exchange.request();
    }

    C client() {
        return exchange.client();
    }

    InetAddress sender() {
        return exchange.sender().getAddress();
    }

    Executor loop() {
        return exchange.loop();
    }

    /**
     * Translates after what the loop has yet to do, so that the requests of a batch are translated together, while that
     * code is in the processor's caches. Every request for a peer must wait here exactly once, or a login could overtake
     * the Stop before it. What a later request depends on must be done by then.
     */
    void translate(Runnable step) {
        loop().execute(() -> guard(step));
    }

    void reply(Packet reply) {
        if (!exchange.reply(reply)) {
            end(Outcome.UNANSWERED);
            return;
        }
        transaction().add(new Step.Radius(true, client().name(), exchange.sender(), reply));
        end(
                switch (reply.code()) {
                    case ACCESS_ACCEPT -> Outcome.ACCEPT;
                    case ACCESS_CHALLENGE -> Outcome.CHALLENGE;
                    case ACCESS_REJECT, DISCONNECT_NAK -> Outcome.REJECT;
                    case COA_NAK ->
                        reply.number(Types.ERROR_CAUSE) == ChangeMapping.REQUEST_INITIATED
                                ? Outcome.DONE
                                : Outcome.REJECT;
                    default -> Outcome.DONE;
                });
    }

    void reject(Cause cause, String detail) {
        transaction().setCause(cause, detail);
        reply(Engine.reject(request()));
    }

    @Override
    void drop(Cause cause, String detail) {
        exchange.abandon();
        super.drop(cause, detail);
    }

    private static Transaction.Type typeOf(Code code) {
        return switch (code) {
            case ACCESS_REQUEST -> Transaction.Type.AUTH;
            case DISCONNECT_REQUEST -> Transaction.Type.DISCONNECT;
            case COA_REQUEST -> Transaction.Type.COA;
            default -> Transaction.Type.ACCT;
        };
    }
}
