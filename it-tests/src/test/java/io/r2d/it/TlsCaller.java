package io.r2d.it;

import io.r2d.gateway.internal.tls.Pem;
import io.r2d.it.Certificates.Identity;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509KeyManager;

/** Calls a TLS port on loopback. Like any client, it tries to resume its earlier session. */
final class TlsCaller {
    private final Lab lab;
    private final SSLContext context;

    /** With a null identity it shows no certificate; otherwise it shows its own whatever the server asks for. */
    TlsCaller(Lab lab, Identity own, Path authority) throws Exception {
        this.lab = lab;
        List<X509Certificate> trusted = new Pem(Files.readAllBytes(authority)).certificates();
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        store.setCertificateEntry("ca", trusted.get(0));
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        context = SSLContext.getInstance("TLS");
        context.init(
                own == null ? new KeyManager[0] : new KeyManager[] {Insistent.on(own)}, trust.getTrustManagers(), null);
    }

    /** The JDK's own key managers hold back a certificate whose issuer the server does not list. */
    private record Insistent(X509Certificate certificate, PrivateKey key) implements X509KeyManager {
        static Insistent on(Identity own) throws Exception {
            X509Certificate certificate = new Pem(Files.readAllBytes(own.certificate()))
                    .certificates()
                    .get(0);
            return new Insistent(certificate, new Pem(Files.readAllBytes(own.key())).keyOf(certificate));
        }

        @Override
        public String chooseClientAlias(String[] types, Principal[] issuers, Socket socket) {
            return List.of(types).contains(key.getAlgorithm()) ? "own" : null;
        }

        @Override
        public X509Certificate[] getCertificateChain(String alias) {
            return new X509Certificate[] {certificate};
        }

        @Override
        public PrivateKey getPrivateKey(String alias) {
            return key;
        }

        @Override
        public String[] getClientAliases(String type, Principal[] issuers) {
            return new String[] {"own"};
        }

        @Override
        public String[] getServerAliases(String type, Principal[] issuers) {
            return new String[0];
        }

        @Override
        public String chooseServerAlias(String type, Principal[] issuers, Socket socket) {
            return null;
        }
    }

    SSLSocket call(int port, String protocol) throws IOException {
        SSLSocket socket = lab.own((SSLSocket) context.getSocketFactory().createSocket(Lab.LOOPBACK, port));
        socket.setEnabledProtocols(new String[] {protocol});
        socket.setSoTimeout((int) Program.PATIENCE.toMillis());
        return socket;
    }

    /** Whether the other side closes, or breaks off the handshake, without answering. */
    static boolean isCutOff(Socket socket, byte[] request) {
        try {
            socket.getOutputStream().write(request);
            return socket.getInputStream().read() < 0;
        } catch (IOException e) {
            return !(e instanceof SocketTimeoutException);
        }
    }
}
