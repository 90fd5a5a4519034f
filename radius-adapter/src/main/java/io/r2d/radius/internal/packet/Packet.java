package io.r2d.radius.internal.packet;

import java.io.ByteArrayOutputStream;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A RADIUS packet. Look-ups by type see standard attributes only, and take an empty value as absent.
 *
 * @param skips by type, how many attributes a look-up may pass over; empty unless the packet is {@link #indexed}
 */
public record Packet(Code code, int identifier, byte[] authenticator, List<Attribute> attributes, byte[] skips) {
    public static final int HEADER = 20;
    public static final int MAX_LENGTH = 4096;
    public static final int AUTHENTICATOR_LENGTH = 16;

    private static final byte[] NO_SKIPS = {};
    private static final int INDEXED_TYPES = 96;
    private static final int MAX_SKIP = 0xff;

    public Packet(Code code, int identifier, byte[] authenticator, List<Attribute> attributes) {
        this(code, identifier, authenticator, attributes, NO_SKIPS);
    }

    /** A packet whose identifier and authenticator are filled in when it is sent. */
    public static Packet of(Code code, List<Attribute> attributes) {
        return new Packet(code, 0, new byte[AUTHENTICATOR_LENGTH], attributes);
    }

    public Packet withAttributes(List<Attribute> others) {
        return new Packet(code, identifier, authenticator, others);
    }

    /** The same, for a packet that will be asked for many attributes. Its list must not change afterwards. */
    public Packet indexed() {
        byte[] found = new byte[INDEXED_TYPES];
        Arrays.fill(found, (byte) Math.min(attributes.size(), MAX_SKIP));
        for (int i = Math.min(attributes.size(), MAX_SKIP) - 1; i >= 0; i--) {
            Attribute attribute = attributes.get(i);
            if (attribute.vendor() == 0 && attribute.type() < INDEXED_TYPES) {
                found[attribute.type()] = (byte) i;
            }
        }
        return new Packet(code, identifier, authenticator, attributes, found);
    }

    /** No standard attribute of that type comes before this position. */
    public int start(int type) {
        return type < skips.length ? skips[type] & MAX_SKIP : 0;
    }

    /** Whether the attribute is there at all, even empty. */
    public boolean has(int type) {
        for (int i = start(type); i < attributes.size(); i++) {
            Attribute attribute = attributes.get(i);
            if (attribute.is(type)) {
                return true;
            }
        }
        return false;
    }

    public byte @Nullable [] first(int type) {
        for (int i = start(type); i < attributes.size(); i++) {
            Attribute attribute = attributes.get(i);
            if (attribute.is(type) && attribute.value().length > 0) {
                return attribute.value();
            }
        }
        return null;
    }

    /** The first well-sized value as an unsigned number, or -1. */
    public long number(int type) {
        for (int i = start(type); i < attributes.size(); i++) {
            Attribute attribute = attributes.get(i);
            if (attribute.is(type) && attribute.value().length == 4) {
                return attribute.number();
            }
        }
        return -1;
    }

    /** The address that the NAS states for itself, IPv4 before IPv6, or null. */
    public @Nullable InetAddress nasAddress() {
        byte[] stated = has(Types.NAS_IP_ADDRESS) ? first(Types.NAS_IP_ADDRESS) : first(Types.NAS_IPV6_ADDRESS);
        try {
            return stated == null ? null : InetAddress.getByAddress(stated);
        } catch (UnknownHostException wrongSize) {
            return null;
        }
    }

    /** The values of all attributes of a type, end to end. */
    public byte[] joined(int type) {
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        for (int i = start(type); i < attributes.size(); i++) {
            Attribute attribute = attributes.get(i);
            if (attribute.is(type)) {
                whole.writeBytes(attribute.value());
            }
        }
        return whole.toByteArray();
    }
}
