package io.r2d.radius.internal.dictionary;

import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a vendor frames sub-attributes inside Vendor-Specific.
 *
 * @param lengthBytes 0 if one sub-attribute fills the whole attribute
 * @param continued a flag byte follows the length; its top bit says that the value goes on in the next sub-attribute
 */
public record VendorLayout(int typeBytes, int lengthBytes, boolean continued) {
    /** The layout that RFC 2865 section 5.26 recommends. */
    public static final VendorLayout STANDARD = new VendorLayout(1, 1, false);

    static final int VENDOR_ID = 4;

    /** A sub-attribute, or a fragment of one. */
    record Part(Attribute attribute, boolean goesOn) {}

    /** The bytes of a Vendor-Specific value that are not the sub-attribute's own. */
    int overhead() {
        return VENDOR_ID + header();
    }

    boolean hasRoomFor(int type) {
        return typeBytes == 4 || type >>> (8 * typeBytes) == 0;
    }

    /** The sub-attributes of a Vendor-Specific value, or null if it does not follow this layout. */
    @Nullable
    List<Part> split(int vendor, byte[] value) {
        List<Part> parts = new ArrayList<>(2);
        int at = VENDOR_ID;
        do {
            if (at + header() > value.length) {
                return null;
            }
            int size = lengthBytes == 0 ? value.length - at : read(value, at + typeBytes, lengthBytes);
            if (size < header() || at + size > value.length) {
                return null;
            }
            byte[] data = Arrays.copyOfRange(value, at + header(), at + size);
            boolean goesOn = continued && value[at + header() - 1] < 0;
            parts.add(new Part(Attribute.ofVendor(vendor, read(value, at, typeBytes), data), goesOn));
            at += size;
        } while (at < value.length);
        return parts;
    }

    Attribute wrap(Attribute sub) {
        byte[] value = new byte[overhead() + sub.value().length];
        write(value, 0, VENDOR_ID, sub.vendor());
        write(value, VENDOR_ID, typeBytes, sub.type());
        write(value, VENDOR_ID + typeBytes, lengthBytes, header() + sub.value().length);
        System.arraycopy(sub.value(), 0, value, overhead(), sub.value().length);
        return Attribute.of(Types.VENDOR_SPECIFIC, value);
    }

    private int header() {
        return typeBytes + lengthBytes + (continued ? 1 : 0);
    }

    static int read(byte[] bytes, int at, int size) {
        int number = 0;
        for (int i = 0; i < size; i++) {
            number = number << 8 | (bytes[at + i] & 0xff);
        }
        return number;
    }

    private static void write(byte[] bytes, int at, int size, int number) {
        for (int i = 0; i < size; i++) {
            bytes[at + i] = (byte) (number >>> (8 * (size - 1 - i)));
        }
    }
}
