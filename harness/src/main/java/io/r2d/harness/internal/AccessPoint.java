package io.r2d.harness.internal;

import io.r2d.harness.internal.aka.Handset;
import io.r2d.harness.internal.aka.Wishes;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A Wi-Fi access point: it carries a handset's EAP over RADIUS, with the attributes of RFC 3580. */
public final class AccessPoint implements AutoCloseable {
    private static final int MAX_ROUNDS = 16;
    private static final int NAS_PORT_TYPE = 61;
    private static final int WIRELESS_802_11 = 19;

    private final RadiusCaller caller;
    private final List<Attribute> place;

    /** How an attempt ended. The keys match if the access point got the very MSK that the handset derived. */
    public record Attempt(Packet reply, int rounds, boolean keysMatch) {}

    public AccessPoint(String ssid, InetSocketAddress server, String secret) throws IOException {
        caller = new RadiusCaller(server, secret, Duration.ofSeconds(20));
        // The MAC addresses are those that RFC 7042 sets aside for documentation.
        place = List.of(
                Attribute.of(Types.NAS_IDENTIFIER, "ap1.example.org"),
                Attribute.of(NAS_PORT_TYPE, WIRELESS_802_11),
                Attribute.of(Types.CALLED_STATION_ID, "00-00-5E-00-53-01:" + ssid),
                Attribute.of(Types.CALLING_STATION_ID, "00-00-5E-00-53-02"));
    }

    public Attempt attach(Handset handset, Wishes wishes) throws IOException {
        byte[] eap = handset.begin(wishes);
        byte[] state = null;
        for (int round = 1; eap != null && round <= MAX_ROUNDS; round++) {
            List<Attribute> request = new ArrayList<>(List.of(Attribute.of(Types.USER_NAME, handset.identity())));
            request.addAll(place);
            request.addAll(Attribute.split(Types.EAP_MESSAGE, eap));
            if (state != null) {
                request.add(Attribute.of(Types.STATE, state));
            }
            Packet reply = caller.ask(request);
            eap = handset.respond(reply.joined(Types.EAP_MESSAGE));
            if (reply.code() != Code.ACCESS_CHALLENGE) {
                byte[] key = RadiusCaller.sessionKey(reply);
                return new Attempt(reply, round, key.length > 0 && MessageDigest.isEqual(key, handset.sessionKey()));
            }
            state = reply.first(Types.STATE);
        }
        throw new IOException("the EAP conversation came to no end");
    }

    @Override
    public void close() {
        caller.close();
    }
}
