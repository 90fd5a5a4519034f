package io.r2d.diameter.internal.peer;

import io.r2d.diameter.internal.message.Application;
import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Fault;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a peer says of itself in its CER or CEA (RFC 6733 section 5.3). */
record Capabilities(Identity identity, int[] applications, boolean demandsInbandTls) {
    private static final int NO_INBAND_SECURITY = 0;

    /** Null if the message has no proper Origin-Host and Origin-Realm. */
    static @Nullable Capabilities of(Message message) {
        Identity identity = Identity.originOf(message);
        if (identity == null) {
            return null;
        }
        List<Avp> avps = new ArrayList<>(message.avps());
        for (Avp group : message.all(KnownAvp.VENDOR_SPECIFIC_APPLICATION_ID)) {
            avps.addAll(Objects.requireNonNullElse(group.members(), List.of()));
        }
        int[] applications = avps.stream()
                .filter(avp -> avp.is(KnownAvp.AUTH_APPLICATION_ID) || avp.is(KnownAvp.ACCT_APPLICATION_ID))
                .filter(avp -> avp.number() >= 0)
                .mapToInt(avp -> (int) avp.number())
                .distinct()
                .toArray();
        List<Avp> security = message.all(KnownAvp.INBAND_SECURITY_ID);
        boolean plainWillDo = security.isEmpty() || security.stream().anyMatch(id -> id.number() == NO_INBAND_SECURITY);
        return new Capabilities(identity, applications, !plainWillDo);
    }

    boolean supports(int application) {
        for (int offered : applications) {
            if (offered == application || offered == Application.RELAY) {
                return true;
            }
        }
        return false;
    }

    /** Why we cannot work with this peer on this link, or null if we can. */
    @Nullable
    Fault objection(LocalNode local, PeerSettings settings, Link link) {
        if (!identity.host().equalsIgnoreCase(settings.host())) {
            return new Fault(
                    Result.UNKNOWN_PEER,
                    "it calls itself " + identity.host() + "; the peer's host under diameter.peers must be that name");
        }
        if (demandsInbandTls && link.certificates().isEmpty()) {
            return new Fault(
                    Result.NO_COMMON_SECURITY,
                    "it offers only TLS after CER (Inband-Security-Id 1); use its TLS port and set the peer's tls");
        }
        if (local.applications().stream().noneMatch(this::supports)) {
            return new Fault(
                    Result.NO_COMMON_APPLICATION, "it supports none of the applications " + local.applications());
        }
        return null;
    }
}
