package io.r2d.gateway.internal.upstream;

import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** Takes errands to RADIUS servers: real ones, or none at all in a dry run. */
public interface Upstream {
    /** Calls {@code done} exactly once, on {@code home}; if the caller is there, maybe before this returns. */
    void ask(Errand errand, Executor home, Consumer<Report> done);
}
