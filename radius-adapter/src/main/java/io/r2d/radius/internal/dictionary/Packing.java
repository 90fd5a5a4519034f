package io.r2d.radius.internal.dictionary;

import io.r2d.radius.internal.dictionary.VendorLayout.Part;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Secret;
import io.r2d.radius.internal.packet.Signatures;
import io.r2d.radius.internal.packet.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Converts attributes between wire form and plain form. In plain form every vendor sub-attribute stands alone and
 * hidden values are revealed, so that nothing beyond this module handles a secret or a vendor's framing.
 */
public final class Packing {
    private final RadiusDictionary dictionary;

    /** By type, the standard attributes whose two forms differ. */
    private final boolean[] packed = new boolean[256];

    public Packing(RadiusDictionary dictionary) {
        this.dictionary = dictionary;
        for (int type = 0; type < packed.length; type++) {
            Definition definition = dictionary.find(0, type);
            packed[type] = type == Types.VENDOR_SPECIFIC || (definition != null && definition.hiding() != null);
        }
    }

    /** A request in plain form. */
    public Packet unpack(Packet request, Secret secret) {
        return isPlain(request.attributes())
                ? request
                : request.withAttributes(unpack(request.attributes(), secret, Signatures.vectorOf(request)))
                        .indexed();
    }

    /** Wire form to plain form. What cannot be unpacked or revealed is kept, marked as opaque. */
    public List<Attribute> unpack(List<Attribute> wire, Secret secret, byte[] vector) {
        if (isPlain(wire)) {
            return wire;
        }
        List<Attribute> plain = new ArrayList<>(wire.size());
        boolean unfinished = false;
        for (Attribute attribute : wire) {
            List<Part> parts = attribute.is(Types.VENDOR_SPECIFIC) ? split(attribute.value()) : null;
            if (parts == null) {
                plain.add(attribute.is(Types.VENDOR_SPECIFIC) ? attribute.asOpaque() : attribute);
                unfinished = false;
                continue;
            }
            for (Part part : parts) {
                Attribute whole = unfinished ? join(plain, part.attribute()) : part.attribute();
                unfinished = part.goesOn();
                plain.add(unfinished ? whole.asOpaque() : whole);
            }
        }
        plain.replaceAll(attribute -> isPlain(attribute) ? attribute : reveal(attribute, secret, vector));
        return plain;
    }

    /** Plain form to wire form. Every attribute must have a {@link #wireLength}. */
    public List<Attribute> pack(List<Attribute> plain, Secret secret, byte[] vector) {
        if (isPlain(plain)) {
            return plain;
        }
        List<Attribute> wire = new ArrayList<>(plain.size());
        int salt = ThreadLocalRandom.current().nextInt();
        for (Attribute attribute : plain) {
            Attribute hidden = hide(attribute, secret, vector, salt++);
            wire.add(
                    hidden.vendor() == 0
                            ? hidden
                            : dictionary.layoutOf(hidden.vendor()).wrap(hidden));
        }
        return wire;
    }

    /** The bytes that a plain attribute takes in a packet, or -1 if it does not fit in one attribute. */
    public int wireLength(Attribute plain) {
        int length = plain.value().length;
        if (isPlain(plain)) {
            return length <= Attribute.MAX_VALUE ? 2 + length : -1;
        }
        Definition definition = dictionary.find(plain.vendor(), plain.type());
        if (definition != null && definition.hiding() != null && !plain.opaque()) {
            int tag = definition.tagLength(plain.value());
            if (!definition.hiding().holds(length - tag) || (definition.tagged() && tag == 0)) {
                return -1;
            }
            length = tag + definition.hiding().hiddenLength(length - tag);
        }
        if (plain.vendor() != 0) {
            VendorLayout layout = dictionary.layoutOf(plain.vendor());
            if (!layout.hasRoomFor(plain.type())) {
                return -1;
            }
            length += layout.overhead();
        }
        boolean typeFits = plain.vendor() != 0 || plain.type() >>> 8 == 0;
        return typeFits && length <= Attribute.MAX_VALUE ? 2 + length : -1;
    }

    /** Whether the two forms are the same, as they are for most records and replies. */
    private boolean isPlain(List<Attribute> attributes) {
        for (Attribute attribute : attributes) {
            if (!isPlain(attribute)) {
                return false;
            }
        }
        return true;
    }

    private boolean isPlain(Attribute attribute) {
        return attribute.vendor() == 0 && attribute.type() >>> 8 == 0 && !packed[attribute.type()];
    }

    private @Nullable List<Part> split(byte[] value) {
        int vendor = value.length < VendorLayout.VENDOR_ID ? 0 : VendorLayout.read(value, 0, VendorLayout.VENDOR_ID);
        return vendor == 0 ? null : dictionary.layoutOf(vendor).split(vendor, value);
    }

    /** Takes the unfinished attribute off the end of the list if {@code next} continues it. */
    private static Attribute join(List<Attribute> plain, Attribute next) {
        Attribute start = plain.get(plain.size() - 1);
        if (start.vendor() != next.vendor() || start.type() != next.type()) {
            return next;
        }
        plain.remove(plain.size() - 1);
        return next.withValue(concat(start.value(), start.value().length, next.value()));
    }

    private Attribute reveal(Attribute attribute, Secret secret, byte[] vector) {
        Definition definition = dictionary.find(attribute.vendor(), attribute.type());
        if (definition == null || definition.hiding() == null || attribute.opaque()) {
            return attribute;
        }
        byte[] value = attribute.value();
        int tag = definition.tagLength(value);
        byte[] plain = definition.hiding().reveal(Arrays.copyOfRange(value, tag, value.length), secret, vector);
        return plain == null ? attribute.asOpaque() : attribute.withValue(concat(value, tag, plain));
    }

    private Attribute hide(Attribute attribute, Secret secret, byte[] vector, int salt) {
        Definition definition = dictionary.find(attribute.vendor(), attribute.type());
        if (definition == null || definition.hiding() == null || attribute.opaque()) {
            return attribute;
        }
        byte[] value = attribute.value();
        int tag = definition.tagLength(value);
        byte[] hidden = definition.hiding().hide(Arrays.copyOfRange(value, tag, value.length), secret, vector, salt);
        return attribute.withValue(concat(value, tag, hidden));
    }

    private static byte[] concat(byte[] head, int headLength, byte[] tail) {
        byte[] whole = Arrays.copyOf(head, headLength + tail.length);
        System.arraycopy(tail, 0, whole, headLength, tail.length);
        return whole;
    }
}
