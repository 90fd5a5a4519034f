package io.r2d.radius.internal.dictionary;

import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Types;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A value inside an extended attribute or a TLV (RFC 6929 section 2).
 *
 * @param path as in {@link Definition#path}
 */
public record Member(List<Integer> path, byte[] value) {
    static final int FIRST_EXTENDED = 241;
    /** 26, the vendor and the vendor's type. */
    static final int VENDOR_PATH = 3;

    private static final int FIRST_LONG = 245;
    private static final int LAST_EXTENDED = 246;
    private static final int VENDOR_HEADER = 5;
    private static final int TLV_HEADER = 2;

    /** The values that a plain attribute has for a definition: its own, or those that lie inside it. */
    public static List<byte[]> valuesOf(Definition wanted, Attribute attribute) {
        if (attribute.vendor() != wanted.vendor() || attribute.type() != wanted.type()) {
            return List.of();
        }
        return wanted.path().isEmpty()
                ? List.of(attribute.value())
                : new Member(List.of(), attribute.value()).find(wanted).toList();
    }

    /** The value of the attribute that holds just this one. Whether it fits is for {@link Packing#wireLength} to say. */
    public static byte[] wrap(Definition definition, byte[] value) {
        List<Integer> path = definition.path();
        ByteBuffer whole = ByteBuffer.allocate(VENDOR_HEADER + TLV_HEADER * path.size() + value.length);
        int at = 0;
        if (definition.isExtended()) {
            whole.put(path.get(at++).byteValue()).position(headerOf(definition.type()));
            if (path.get(0) == Types.VENDOR_SPECIFIC && path.size() >= VENDOR_PATH) {
                whole.putInt(path.get(at++)).put(path.get(at++).byteValue());
            }
        }
        for (; at < path.size(); at++) {
            whole.put(path.get(at).byteValue()).put((byte) (TLV_HEADER * (path.size() - at) + value.length));
        }
        return Arrays.copyOf(whole.put(value).array(), whole.position());
    }

    /** What lies directly inside this, which is in an attribute of that vendor and type. Nothing if it is damaged. */
    public List<Member> members(int vendor, int type) {
        if (path.isEmpty() && isExtended(vendor, type)) {
            return extended(headerOf(type));
        }
        List<Member> members = new ArrayList<>();
        int at = 0;
        while (at < value.length) {
            int size = at + 1 < value.length ? value[at + 1] & 0xff : 0;
            if (size < TLV_HEADER || at + size > value.length) {
                return List.of();
            }
            List<Integer> longer =
                    Stream.concat(path.stream(), Stream.of(value[at] & 0xff)).toList();
            members.add(new Member(longer, Arrays.copyOfRange(value, at + TLV_HEADER, at + size)));
            at += size;
        }
        return members;
    }

    static boolean isExtended(int vendor, int type) {
        return vendor == 0 && type >= FIRST_EXTENDED && type <= LAST_EXTENDED;
    }

    private Stream<byte[]> find(Definition wanted) {
        if (path.size() >= wanted.path().size()) {
            return path.equals(wanted.path()) ? Stream.of(value) : Stream.empty();
        }
        return members(wanted.vendor(), wanted.type()).stream().flatMap(member -> member.find(wanted));
    }

    /** A fragment with the More flag is not a value. */
    private List<Member> extended(int header) {
        boolean ofVendor = value.length > 0 && value[0] == Types.VENDOR_SPECIFIC;
        int start = header + (ofVendor ? VENDOR_HEADER : 0);
        if (value.length <= start || (header > 1 && value[1] < 0)) {
            return List.of();
        }
        List<Integer> numbers = ofVendor
                ? List.of(Types.VENDOR_SPECIFIC, ByteBuffer.wrap(value).getInt(header), value[start - 1] & 0xff)
                : List.of(value[0] & 0xff);
        return List.of(new Member(numbers, Arrays.copyOfRange(value, start, value.length)));
    }

    /** Extended-Type, and in the long form a byte of flags. */
    private static int headerOf(int type) {
        return type < FIRST_LONG ? 1 : 2;
    }
}
