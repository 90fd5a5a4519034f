package io.r2d.gateway.internal.route;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The dialect that a route's servers speak, beyond what its rules say.
 *
 * @param application the one for all logins; 0 for NASREQ or EAP, whichever fits
 * @param results what the dialect's Experimental-Results mean, by vendor and code
 */
public record Profile(int application, Map<List<Long>, String> results) {
    public static final Profile NASREQ = new Profile(0, Map.of());

    /** The answer's Experimental-Result in words, or null if it has none of this dialect's vendors. */
    public @Nullable String explain(Message answer) {
        Avp result = results.isEmpty() ? null : answer.first(KnownAvp.EXPERIMENTAL_RESULT);
        Avp vendor = result == null ? null : result.member(KnownAvp.VENDOR_ID);
        Avp code = result == null ? null : result.member(KnownAvp.EXPERIMENTAL_RESULT_CODE);
        if (vendor == null
                || code == null
                || results.keySet().stream().noneMatch(key -> key.get(0) == vendor.number())) {
            return null;
        }
        return code.number() + " "
                + results.getOrDefault(List.of(vendor.number(), code.number()), "not in the profile");
    }
}
