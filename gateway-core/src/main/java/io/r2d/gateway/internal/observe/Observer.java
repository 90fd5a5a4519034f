package io.r2d.gateway.internal.observe;

import io.r2d.gateway.internal.config.Config;

/** Told what happens. Called on the event loops, so it must be quick and must not block. */
public interface Observer {
    default void finished(Transaction transaction) {}

    default void dropped(Drop drop) {}

    /** Status-Server was answered, or with {@code repeated} a duplicate was, from the reply cache. */
    default void answeredLocally(String client, boolean repeated) {}

    default void peerUp(String host) {}

    /** Also for each failed attempt to connect. */
    default void peerDown(String host, String why, boolean intended) {}

    /** At the start and after each reload, on the thread that asked for it. */
    default void configured(Config config) {}
}
