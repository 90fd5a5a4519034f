package io.r2d.gateway.internal.delivery;

import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** Takes parcels to Diameter servers: real ones, or none at all in a dry run. */
public interface Courier {
    /** Calls {@code done} exactly once, on {@code home}; if the caller is there, maybe before this returns. */
    void deliver(Parcel parcel, Executor home, Consumer<Delivery> done);
}
