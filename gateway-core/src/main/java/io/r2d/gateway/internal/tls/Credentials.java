package io.r2d.gateway.internal.tls;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** What one {@code tls} mapping names: who we are, and whose signature we trust. */
public record Credentials(List<X509Certificate> chain, PrivateKey key, List<X509Certificate> authorities) {
    public Credentials trusting(List<X509Certificate> others) {
        return new Credentials(chain, key, others);
    }

    /** A new context, which knows no earlier session. */
    public SSLContext context() {
        try {
            // These stores never leave memory. JKS, because PKCS #12 would spend time on stretching the password.
            char[] password = new char[0];
            KeyStore own = emptyStore();
            own.setKeyEntry("own", key, password, chain.toArray(X509Certificate[]::new));
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(own, password);
            KeyStore trusted = emptyStore();
            for (X509Certificate authority : authorities) {
                trusted.setCertificateEntry("ca" + trusted.size(), authority);
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
            trust.init(trusted);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException("this JVM does not offer TLS", e);
        }
    }

    @Override
    public String toString() {
        return "(credentials)";
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        return store;
    }
}
