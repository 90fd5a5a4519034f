package io.r2d.diameter.internal.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One AVP. The value is shared, never copied, and must not be changed.
 *
 * @param vendor 0 if the V bit is clear
 * @param mandatory the M bit
 */
public record Avp(int vendor, int code, boolean mandatory, byte[] value) {
    /** Codes up to here are RADIUS attribute types (RFC 6733 section 4.1). */
    public static final int LAST_RADIUS_CODE = 255;

    public boolean is(KnownAvp known) {
        return vendor == 0 && code == known.code();
    }

    public @Nullable KnownAvp known() {
        return KnownAvp.find(vendor, code);
    }

    public boolean isRadiusAttribute() {
        return vendor == 0 && code > 0 && code <= LAST_RADIUS_CODE;
    }

    /** The value as an unsigned 32-bit number, or -1 if it has another size. */
    public long number() {
        return value.length == Integer.BYTES ? Integer.toUnsignedLong(Words.at(value, 0)) : -1;
    }

    public String text() {
        return new String(value, UTF_8);
    }

    /** The value as a group, or null if it is not one. */
    public @Nullable List<Avp> members() {
        return MessageCodec.decodeGroup(value);
    }

    /** The first such member, or null; also if the value is not a group. */
    public @Nullable Avp member(KnownAvp known) {
        List<Avp> members = members();
        return members == null ? null : first(members, known);
    }

    public Avp withMandatory(boolean bit) {
        return bit == mandatory ? this : new Avp(vendor, code, bit, value);
    }

    public Avp withMembers(List<Avp> members) {
        return new Avp(vendor, code, mandatory, MessageCodec.encodeGroup(members));
    }

    static @Nullable Avp first(List<Avp> avps, KnownAvp known) {
        for (int i = 0; i < avps.size(); i++) {
            Avp avp = avps.get(i);
            if (avp.is(known)) {
                return avp;
            }
        }
        return null;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Avp that
                && vendor == that.vendor
                && code == that.code
                && mandatory == that.mandatory
                && Arrays.equals(value, that.value);
    }

    @Override
    public int hashCode() {
        return (vendor * 31 + code) * 31 + Arrays.hashCode(value);
    }

    /** Without the value, which may be a password. */
    @Override
    public String toString() {
        KnownAvp known = known();
        String number = (vendor == 0 ? "" : Integer.toUnsignedString(vendor) + ".") + Integer.toUnsignedString(code);
        return known != null ? known.toString() : "AVP-" + number;
    }
}
