package io.r2d.gateway.internal.flow;

import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.delivery.Courier;
import io.r2d.gateway.internal.observe.Observer;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.gateway.internal.session.SessionStore;
import io.r2d.gateway.internal.upstream.Upstream;
import io.r2d.mappings.internal.Engine;
import java.util.function.Supplier;

/**
 * What the flows have in common.
 *
 * @param config the configuration in force
 */
public record Shared(
        Supplier<Config> config,
        Engine engine,
        SessionStore sessions,
        Courier courier,
        Upstream upstream,
        Terminations terminations,
        Admission admission,
        Observer observer) {
    public static Shared of(
            Supplier<Config> config, SessionStore sessions, Courier courier, Upstream upstream, Observer observer) {
        Terminations terminations =
                new Terminations(sessions, courier, observer, config.get().sessions());
        Engine engine = new Engine(
                config.get().radius().dictionary(), config.get().diameter().avps());
        return new Shared(config, engine, sessions, courier, upstream, terminations, new Admission(), observer);
    }

    /** When a transaction that began then must be over. */
    long deadlineOf(Transaction transaction) {
        return transaction.started() + config.get().diameter().timeout().toNanos();
    }
}
