package io.r2d.gateway.internal.route;

import io.r2d.mappings.internal.sim.SimIdentity;
import java.util.List;

/** Holds if the user's name is a 3GPP identity, and each part that has globs fits one of them. */
public record SimMatch(List<Glob> methods, List<Glob> kinds, List<Glob> mccs, List<Glob> mncs, List<Glob> imsis) {
    boolean holds(String user) {
        SimIdentity identity = SimIdentity.of(user);
        return identity != null
                && fits(methods, identity.method())
                && fits(kinds, identity.kind())
                && fits(mccs, identity.mcc())
                && fits(mncs, identity.mnc())
                && fits(imsis, identity.imsi());
    }

    private static boolean fits(List<Glob> globs, String part) {
        return globs.isEmpty() || (!part.isEmpty() && Glob.anyMatches(globs, part));
    }
}
