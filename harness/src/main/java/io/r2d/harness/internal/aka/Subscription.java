package io.r2d.harness.internal.aka;

import java.net.InetAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a home knows of one SIM.
 *
 * @param imei if not empty, the handset is asked for its serial id and must have this one
 * @param apns the first is the default
 * @param sessions those on the cellular network, which a handover may continue
 */
public record Subscription(
        String imsi, Milenage secret, String imei, List<String> apns, Pdn pdn, List<Cellular> sessions) {
    public record Cellular(Handover name, String apn, InetAddress address) {}

    @Nullable
    Cellular find(Handover handover, String apn) {
        return sessions.stream()
                .filter(session -> handover.fits(session.name) && (apn.isEmpty() || apn.equalsIgnoreCase(session.apn)))
                .findFirst()
                .orElse(null);
    }

    /** The APN as the subscription spells it, or null if it is not subscribed. */
    @Nullable
    String grant(String asked) {
        return apns.stream()
                .filter(apn -> asked.isEmpty() || asked.equalsIgnoreCase(apn))
                .findFirst()
                .orElse(null);
    }

    /** Without the IMSI and the IMEI. */
    @Override
    public String toString() {
        return "a subscription to " + apns;
    }
}
