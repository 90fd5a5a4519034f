package io.r2d.gateway.internal.tls;

import io.r2d.diameter.internal.peer.PeerTls;
import io.r2d.radius.internal.server.CertificateNames;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathBuilder;
import java.security.cert.CertStore;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** A Diameter peer proves itself with a certificate in its host's name, from its own authority. */
public final class PeerTrust implements PeerTls {
    private final String host;
    private final SSLContext context;
    private final Set<TrustAnchor> authorities;

    public PeerTrust(String host, Credentials credentials) {
        this.host = host;
        this.context = credentials.context();
        this.authorities = credentials.authorities().stream()
                .map(authority -> new TrustAnchor(authority, null))
                .collect(Collectors.toSet());
    }

    @Override
    public SSLContext context() {
        return context;
    }

    @Override
    public @Nullable String refusal(List<X509Certificate> chain) {
        // The listener's handshake did not know who was calling, so it may have trusted another peer's authority.
        if (!isSigned(chain)) {
            return "the certificate is not valid under the tls.ca of peer " + host;
        }
        CertificateNames names = CertificateNames.of(chain.get(0));
        return names.has(host) ? null : names + ", not the peer's host, " + host;
    }

    private boolean isSigned(List<X509Certificate> chain) {
        X509CertSelector own = new X509CertSelector();
        own.setCertificate(chain.get(0));
        try {
            PKIXBuilderParameters path = new PKIXBuilderParameters(authorities, own);
            path.setRevocationEnabled(false);
            path.addCertStore(CertStore.getInstance("Collection", new CollectionCertStoreParameters(chain)));
            CertPathBuilder.getInstance("PKIX").build(path);
            return true;
        } catch (GeneralSecurityException e) {
            return false;
        }
    }
}
