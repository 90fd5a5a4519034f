package io.r2d.radius.internal.server;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Signatures;
import io.r2d.radius.internal.packet.Signatures.Signed;
import io.r2d.radius.internal.packet.Types;
import java.net.InetAddress;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Decides whether a well-formed request really comes from its client. */
final class Scrutiny {
    static final int MAX_SIGNERS = 100_000;

    /** Addresses that have signed of their own accord, and so have no excuse not to (CVE-2024-3596). */
    private final Cache<InetAddress, Boolean> signers = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MAX_SIGNERS)
            .build();

    /** Why the request must be discarded, or null if it passes. */
    @Nullable
    Discard check(byte[] wire, Packet request, Client client, InetAddress sender, boolean overTls) {
        byte[] vector = Signatures.vectorOf(request);
        if (!request.code().hasRandomAuthenticator()
                && !Signatures.hasRightAuthenticator(wire, vector, client.secret())) {
            return Discard.BAD_AUTHENTICATOR;
        }
        Signed signed = request.has(Types.MESSAGE_AUTHENTICATOR)
                ? Signatures.checkMessageAuthenticator(wire, vector, client.secret())
                : Signed.ABSENT;
        Discard reason = switch (signed) {
            case WRONG -> Discard.BAD_MESSAGE_AUTHENTICATOR;
            case ABSENT -> checkUnsigned(request, client, sender, overTls);
            case VALID -> {
                remember(request, sender);
                yield null;
            }
        };
        return reason == null && client.isNas() && claimsAnotherAddress(request, sender)
                ? Discard.NAS_ADDRESS_MISMATCH
                : reason;
    }

    private @Nullable Discard checkUnsigned(Packet request, Client client, InetAddress sender, boolean overTls) {
        if (request.code() != Code.ACCESS_REQUEST) {
            return request.code() == Code.STATUS_SERVER ? Discard.UNSIGNED_STATUS_SERVER : null;
        }
        if (request.has(Types.EAP_MESSAGE)) {
            return Discard.EAP_WITHOUT_MESSAGE_AUTHENTICATOR;
        }
        boolean required = switch (client.signing()) {
            case ALWAYS -> true;
            case AUTO -> !overTls && (request.has(Types.PROXY_STATE) || signers.getIfPresent(sender) != null);
            case NEVER -> false;
        };
        return required ? Discard.MISSING_MESSAGE_AUTHENTICATOR : null;
    }

    private void remember(Packet request, InetAddress sender) {
        // Every NAS signs EAP and Status-Server, so those say nothing about its other requests.
        if (request.code() == Code.ACCESS_REQUEST
                && !request.has(Types.EAP_MESSAGE)
                && signers.policy().getIfPresentQuietly(sender) == null) {
            signers.put(sender, true);
        }
    }

    /** RFC 4005 sections 9.3.2 and 9.3.3. A dual-stack NAS names two addresses, and sends from either. */
    private static boolean claimsAnotherAddress(Packet request, InetAddress sender) {
        boolean claims = false;
        for (Attribute attribute : request.attributes()) {
            int length = attribute.value().length;
            if ((attribute.is(Types.NAS_IP_ADDRESS) && length == 4)
                    || (attribute.is(Types.NAS_IPV6_ADDRESS) && length == 16)) {
                if (Arrays.equals(attribute.value(), sender.getAddress())) {
                    return false;
                }
                claims = true;
            }
        }
        return claims;
    }
}
