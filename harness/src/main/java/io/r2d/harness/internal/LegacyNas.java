package io.r2d.harness.internal;

import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Types;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.tinyradius.attribute.RadiusAttribute;
import org.tinyradius.packet.AccessRequest;
import org.tinyradius.packet.AccountingRequest;
import org.tinyradius.packet.RadiusPacket;
import org.tinyradius.util.RadiusClient;
import org.tinyradius.util.RadiusException;

/** A NAS built on TinyRadius, which shares no code with the gateway. It keeps State and Class as a real one does. */
public final class LegacyNas implements AutoCloseable {
    private static final int TIMEOUT_MILLIS = 5000;

    private final RadiusClient client;
    private final String name;
    private final List<RadiusAttribute> state = new ArrayList<>();
    private final List<RadiusAttribute> classes = new ArrayList<>();

    public LegacyNas(String name, InetSocketAddress auth, InetSocketAddress acct, String secret) throws IOException {
        this.name = name;
        client = new RadiusClient(auth.getAddress().getHostAddress(), secret);
        client.setAuthPort(auth.getPort());
        client.setAcctPort(acct.getPort());
        client.setSocketTimeout(TIMEOUT_MILLIS);
        client.setRetryCount(1);
    }

    /** Logs in with PAP, or responds to the challenge that came last. */
    public Code logIn(String user, String password) throws IOException {
        AccessRequest request = new AccessRequest(user, password);
        request.addAttribute("NAS-Identifier", name);
        state.forEach(request::addAttribute);
        RadiusPacket reply;
        try {
            reply = client.authenticate(request);
        } catch (RadiusException e) {
            throw new IOException(e.getMessage(), e);
        }
        Code code = Objects.requireNonNull(Code.of(reply.getPacketType()));
        state.clear();
        if (code == Code.ACCESS_CHALLENGE) {
            state.addAll(all(reply, Types.STATE));
        } else if (code == Code.ACCESS_ACCEPT) {
            classes.clear();
            classes.addAll(all(reply, Types.CLASS));
        }
        return code;
    }

    /** Sends a record with the Class values of the latest accepted login, and waits for the response. */
    public void account(String user, int statusType, String sessionId, List<Attribute> more) throws IOException {
        AccountingRequest request = new AccountingRequest(user, statusType);
        request.addAttribute("NAS-Identifier", name);
        request.addAttribute("Acct-Session-Id", sessionId);
        classes.forEach(request::addAttribute);
        more.forEach(attribute -> request.addAttribute(new RadiusAttribute(attribute.type(), attribute.value())));
        try {
            client.account(request);
        } catch (RadiusException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    @Override
    public void close() {
        client.close();
    }

    private static List<RadiusAttribute> all(RadiusPacket packet, int type) {
        List<?> found = packet.getAttributes(type);
        return found.stream().map(RadiusAttribute.class::cast).toList();
    }
}
