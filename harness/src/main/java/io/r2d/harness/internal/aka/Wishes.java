package io.r2d.harness.internal.aka;

import org.jspecify.annotations.Nullable;

/** What a handset asks of the network by RFC 7458. An empty APN leaves the choice to the network. */
public record Wishes(
        String apn, @Nullable Pdn pdn, @Nullable Handover handover) {
    public static final Wishes NONE = new Wishes("", null, null);
}
