package io.r2d.mappings.internal;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.KnownAvp;
import java.util.List;

/**
 * In whose name a request is sent.
 *
 * @param host the identity's, as every request carries it; likewise {@code realm}
 * @param trail the Proxy-Info and Route-Record AVPs that show how it came here
 */
public record Origin(Identity identity, Avp host, Avp realm, List<Avp> trail) {
    private Origin(Identity identity, List<Avp> trail) {
        this(identity, KnownAvp.ORIGIN_HOST.of(identity.host()), KnownAvp.ORIGIN_REALM.of(identity.realm()), trail);
    }

    public static Origin gateway(Identity gateway) {
        return new Origin(gateway, List.of());
    }

    /** The NAS itself, with the gateway as a proxy (RFC 4005 sections 9.1 and 9.3.1). Its realm is its domain. */
    public static Origin nas(String host, Identity gateway) {
        if (host.equalsIgnoreCase(gateway.host())) {
            return gateway(gateway);
        }
        String domain = host.substring(host.indexOf('.') + 1);
        Avp proxy =
                KnownAvp.PROXY_INFO.of(List.of(KnownAvp.PROXY_HOST.of(gateway.host()), KnownAvp.PROXY_STATE.of("r2d")));
        return new Origin(
                new Identity(host, domain.isEmpty() || domain.equals(host) ? gateway.realm() : domain),
                List.of(proxy, KnownAvp.ROUTE_RECORD.of(host)));
    }
}
