package io.r2d.radius.internal.server;

import io.netty.util.AsciiString;
import io.netty.util.NetUtil;
import io.r2d.radius.internal.text.Printable;
import java.net.InetAddress;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;
import javax.naming.ldap.Rdn;
import org.jspecify.annotations.Nullable;

/**
 * Whom a certificate names (RFC 6614 section 2.3): its subjectAltName entries, and its common name only where it has no
 * entry of that kind. A wildcard names nobody.
 */
public record CertificateNames(List<String> hosts, List<InetAddress> addresses) {
    private static final int DNS_NAME = 2;
    private static final int IP_ADDRESS = 7;
    private static final int MAX_SHOWN = 4;

    /** A certificate whose names cannot be read has none. */
    public static CertificateNames of(X509Certificate certificate) {
        try {
            return new CertificateNames(
                    names(certificate, DNS_NAME).stream()
                            .filter(name -> !name.contains("*") && literal(name) == null)
                            .toList(),
                    names(certificate, IP_ADDRESS).stream()
                            .flatMap(name -> Stream.ofNullable(literal(name)))
                            .toList());
        } catch (CertificateParsingException | InvalidNameException e) {
            return new CertificateNames(List.of(), List.of());
        }
    }

    /** Takes a name, or an address as text. */
    public boolean has(String name) {
        InetAddress address = literal(name);
        return address != null
                ? addresses.contains(address)
                : hosts.stream().anyMatch(host -> AsciiString.contentEqualsIgnoreCase(host, name));
    }

    /** Safe to log. */
    @Override
    public String toString() {
        List<String> shown = Stream.concat(hosts.stream(), addresses.stream().map(NetUtil::toAddressString))
                .limit(MAX_SHOWN)
                .map(Printable::quoted)
                .toList();
        return "the certificate names " + (shown.isEmpty() ? "no one host" : String.join(", ", shown));
    }

    private static List<String> names(X509Certificate certificate, int kind)
            throws CertificateParsingException, InvalidNameException {
        Collection<List<?>> entries = Objects.requireNonNullElse(certificate.getSubjectAlternativeNames(), List.of());
        List<String> names = entries.stream()
                .filter(entry -> entry.get(0).equals(kind))
                .map(entry -> String.valueOf(entry.get(1)))
                .toList();
        if (names.isEmpty()) {
            for (Rdn part : new LdapName(certificate.getSubjectX500Principal().getName()).getRdns()) {
                // The last one is the most specific.
                if (part.getType().equals("CN") && part.getValue() instanceof String name) {
                    names = List.of(name);
                }
            }
        }
        return names;
    }

    private static @Nullable InetAddress literal(String name) {
        return NetUtil.createInetAddressFromIpAddressString(name);
    }
}
