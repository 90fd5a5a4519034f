package io.r2d.radius.internal.packet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One attribute. The value is shared, never copied, and must not be changed.
 *
 * @param vendor 0, or the enterprise number of a sub-attribute taken out of its Vendor-Specific
 * @param opaque the value should have been unpacked or revealed, but is damaged and stays as it was on the wire
 */
public record Attribute(int vendor, int type, byte[] value, boolean opaque) {
    public static final int MAX_VALUE = 253;

    public static Attribute of(int type, byte[] value) {
        return new Attribute(0, type, value, false);
    }

    public static Attribute of(int type, String text) {
        return of(type, text.getBytes(UTF_8));
    }

    public static Attribute of(int type, long number) {
        return of(type, BigEndian.of((int) number));
    }

    public static Attribute ofVendor(int vendor, int type, byte[] value) {
        return new Attribute(vendor, type, value, false);
    }

    /** A long value as consecutive attributes of one type. An empty value gives one empty attribute. */
    public static List<Attribute> split(int type, byte[] value) {
        List<Attribute> parts = new ArrayList<>();
        int at = 0;
        do {
            parts.add(of(type, Arrays.copyOfRange(value, at, Math.min(value.length, at + MAX_VALUE))));
            at += MAX_VALUE;
        } while (at < value.length);
        return parts;
    }

    /** Whether this is the standard attribute of that type. */
    public boolean is(int standardType) {
        return vendor == 0 && type == standardType;
    }

    /** The value as an unsigned 32-bit number, or -1 if it has another size. */
    public long number() {
        return value.length == 4 ? Integer.toUnsignedLong(BigEndian.intAt(value, 0)) : -1;
    }

    public Attribute withValue(byte[] other) {
        return new Attribute(vendor, type, other, false);
    }

    public Attribute asOpaque() {
        return new Attribute(vendor, type, value, true);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Attribute that
                && vendor == that.vendor
                && type == that.type
                && opaque == that.opaque
                && Arrays.equals(value, that.value);
    }

    @Override
    public int hashCode() {
        return (vendor * 31 + type) * 31 + Arrays.hashCode(value);
    }

    /** Without the value, which may be a password. */
    @Override
    public String toString() {
        return "Attribute " + vendor + "/" + type + " (" + value.length + " bytes)";
    }
}
