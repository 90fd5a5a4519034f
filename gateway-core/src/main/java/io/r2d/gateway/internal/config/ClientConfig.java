package io.r2d.gateway.internal.config;

import io.r2d.radius.internal.packet.Secret;
import io.r2d.radius.internal.server.CertificateNames;
import io.r2d.radius.internal.server.Client;
import io.r2d.radius.internal.server.Network;
import java.net.InetAddress;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One entry of {@code radius.clients}.
 *
 * @param group the client's own name, if it is in no group
 * @param originHost a name, {@link #DNS}, or empty for the gateway's own
 * @param certificateName the one name that its certificate must have, or empty
 * @param knownNames otherwise any of these will do, and so will the sender's address
 */
public record ClientConfig(
        String name,
        List<Network> networks,
        Secret secret,
        boolean isNas,
        String group,
        Signing signing,
        boolean signReplies,
        String originHost,
        Charset charset,
        boolean sessionClass,
        boolean accountingOnEndsSessions,
        String certificateName,
        List<String> knownNames,
        @Nullable CoaConfig coa)
        implements Client {
    public static final String DNS = "dns";

    @Override
    public boolean requiresTls() {
        return secret.isPublic() || !certificateName.isEmpty();
    }

    @Override
    public boolean isNamedBy(CertificateNames certificate, InetAddress sender) {
        return certificateName.isEmpty()
                ? certificate.addresses().contains(sender)
                        || knownNames.stream().anyMatch(certificate::has)
                : certificate.has(certificateName);
    }
}
