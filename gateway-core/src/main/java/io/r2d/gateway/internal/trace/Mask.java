package io.r2d.gateway.internal.trace;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.AvpType;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.mappings.internal.dictionary.AvpDefinition;
import io.r2d.mappings.internal.dictionary.AvpDictionary;
import io.r2d.mappings.internal.view.Viewer;
import io.r2d.radius.internal.dictionary.Definition;
import io.r2d.radius.internal.dictionary.Packing;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Secret;
import io.r2d.radius.internal.packet.Types;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Overwrites credentials, keys, and whatever nobody can name, and leaves messages that a dissector can still read. */
final class Mask {
    private static final int MAX_DEPTH = 8;
    /** One block (RFC 2865 section 5.2), whatever the password's length. */
    private static final int HIDDEN = 16;
    /** RFC 2868 section 3.5. */
    private static final int SALT = 2;
    /** Code, identifier, length and type (RFC 3748 section 4.1). */
    private static final int EAP_HEADER = 5;
    /** Packing wants one, and has nothing left to hide with it. */
    private static final Secret UNUSED = Secret.of("unused");

    private final RadiusDictionary dictionary;
    private final AvpDictionary names;
    private final Packing packing;
    private final Viewer viewer;

    Mask(RadiusDictionary dictionary, AvpDictionary names) {
        this.names = names;
        this.dictionary = dictionary;
        this.packing = new Packing(dictionary);
        this.viewer = new Viewer(dictionary, names);
    }

    /** Plain form to masked wire form. What has no sound wire form is left out. */
    List<Attribute> attributes(Packet plain) {
        ByteBuffer eap = ByteBuffer.wrap(eap(plain.joined(Types.EAP_MESSAGE)));
        List<Attribute> kept = new ArrayList<>();
        int room = Packet.MAX_LENGTH - Packet.HEADER;
        for (Attribute attribute : plain.attributes()) {
            Attribute masked = attribute.withValue(value(attribute)).asOpaque();
            if (attribute.is(Types.EAP_MESSAGE)) {
                byte[] part = new byte[attribute.value().length];
                eap.get(part);
                masked = attribute.withValue(part);
            }
            int length = packing.wireLength(masked);
            if (length > 0 && length <= room && !attribute.is(Types.VENDOR_SPECIFIC)) {
                room -= length;
                kept.add(masked);
            }
        }
        return packing.pack(kept, UNUSED, plain.authenticator());
    }

    List<Avp> avps(List<Avp> avps, int depth) {
        return avps.stream()
                .map(avp -> new Avp(avp.vendor(), avp.code(), avp.mandatory(), value(avp, depth)))
                .toList();
    }

    private byte[] value(Attribute attribute) {
        Definition definition = dictionary.find(attribute.vendor(), attribute.type());
        if (definition != null && definition.hiding() != null) {
            return new byte[attribute.is(Types.USER_PASSWORD) ? HIDDEN : (definition.tagged() ? 1 : 0) + SALT + HIDDEN];
        }
        // The viewer also knows the keys that only their value gives away.
        boolean sensitive = viewer.isSensitive(new Avp(attribute.vendor(), attribute.type(), false, attribute.value()));
        return definition == null || sensitive || attribute.opaque()
                ? new byte[attribute.value().length]
                : attribute.value();
    }

    private byte[] value(Avp avp, int depth) {
        AvpDefinition known = names.find(avp.vendor(), avp.code());
        if (avp.is(KnownAvp.EAP_PAYLOAD) || avp.is(KnownAvp.EAP_REISSUED_PAYLOAD)) {
            return eap(avp.value());
        }
        if (viewer.isSensitive(avp)) {
            // Wireshark takes AVP 26 for a number.
            return new byte[avp.vendor() == 0 && avp.code() == Types.VENDOR_SPECIFIC ? Integer.BYTES : HIDDEN];
        }
        if (known != null && known.type() == AvpType.GROUPED) {
            List<Avp> members = depth < MAX_DEPTH ? avp.members() : null;
            return members == null
                    ? new byte[0]
                    : avp.withMembers(avps(members, depth + 1)).value();
        }
        if (known != null || dictionary.find(avp.vendor(), avp.code()) != null) {
            return avp.value();
        }
        // The dissector may know it as a group, and zeros are no group.
        return new byte[avp.value().length == Integer.BYTES ? Integer.BYTES : 0];
    }

    private static byte[] eap(byte[] packet) {
        boolean sound = packet.length >= 4 && packet[0] >= 1 && packet[0] <= 4;
        return Arrays.copyOf(Arrays.copyOf(packet, sound ? EAP_HEADER : 0), packet.length);
    }
}
