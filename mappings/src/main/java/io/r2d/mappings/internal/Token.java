package io.r2d.mappings.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.r2d.diameter.internal.message.Identity;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import io.r2d.radius.internal.text.Printable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The State and Class values of RFC 4005 section 9.1, from which any gateway can go on with a session.
 *
 * @param server null in a Class, and in a State that has no room for it
 */
public record Token(String sessionId, @Nullable Identity server) {
    /** The longest Origin-Host that leaves room in a token for the rest of a Session-Id. */
    public static final int MAX_HOST = 190;

    private static final String PREFIX = "Diameter/";
    private static final byte[] PREFIX_BYTES = PREFIX.getBytes(UTF_8);

    /** The first State of ours in a request, or null. */
    public static @Nullable Token fromState(Packet request) {
        for (int i = request.start(Types.STATE); i < request.attributes().size(); i++) {
            Attribute attribute = request.attributes().get(i);
            Token token = attribute.is(Types.STATE) ? parseState(attribute.value()) : null;
            if (token != null) {
                return token;
            }
        }
        return null;
    }

    /** The last Class of ours in a request, or null. Ours is last, and any before it is the server's own. */
    public static @Nullable Token fromClass(Packet request) {
        List<Attribute> attributes = request.attributes();
        for (int i = attributes.size() - 1; i >= 0; i--) {
            String sessionId = attributes.get(i).is(Types.CLASS)
                    ? afterPrefix(attributes.get(i).value())
                    : null;
            if (sessionId != null) {
                return new Token(sessionId, null);
            }
        }
        return null;
    }

    /** The request without the State and Class that name this session, which are not for any server to see. */
    public static Packet removeAll(Packet request, String sessionId) {
        Attribute ours = new Token(sessionId, null).toClass();
        List<Attribute> others = new ArrayList<>(request.attributes());
        others.removeIf(attribute -> {
            Token state = attribute.is(Types.STATE) ? parseState(attribute.value()) : null;
            return attribute.equals(ours) || (state != null && state.sessionId.equals(sessionId));
        });
        return request.withAttributes(others);
    }

    static @Nullable Token parseState(byte[] value) {
        String text = afterPrefix(value);
        String[] parts = text == null ? new String[0] : text.split("/", 3);
        if (parts.length < 3 || parts[2].isEmpty()) {
            return null;
        }
        if (Identity.isName(parts[0]) && Identity.isName(parts[1])) {
            return new Token(parts[2], new Identity(parts[0], parts[1]));
        }
        return parts[0].isEmpty() && parts[1].isEmpty() ? new Token(parts[2], null) : null;
    }

    /** Only printable ASCII is taken, so that a Session-Id is always safe to show. */
    public static boolean isClass(byte[] value) {
        int start = PREFIX_BYTES.length;
        return value.length > start
                && Arrays.equals(value, 0, start, PREFIX_BYTES, 0, start)
                && Printable.isAscii(value);
    }

    Attribute toState() {
        Attribute whole = server == null
                ? null
                : Attribute.of(Types.STATE, PREFIX + server.host() + "/" + server.realm() + "/" + sessionId);
        return whole != null && whole.value().length <= Attribute.MAX_VALUE
                ? whole
                : Attribute.of(Types.STATE, PREFIX + "//" + sessionId);
    }

    Attribute toClass() {
        return Attribute.of(Types.CLASS, PREFIX + sessionId);
    }

    private static @Nullable String afterPrefix(byte[] value) {
        return isClass(value) ? new String(value, PREFIX.length(), value.length - PREFIX.length(), ISO_8859_1) : null;
    }
}
