package io.r2d.gateway.internal.session;

import io.r2d.gateway.internal.stored.UnreadableException;
import io.r2d.mappings.internal.ChangeMapping;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The attributes by which a NAS knows a session (RFC 5176 section 3), in its own bytes, end to end. */
final class Identification {
    private static final int NEW = -1;

    /** A bit of its own for each type that is kept, and 0 for the others. */
    private static final long[] BITS = new long[256];

    static {
        long bit = 1;
        for (int type : ChangeMapping.NAMING) {
            // These two are made afresh for each request.
            BITS[type] = type == Types.CLASS || type == Types.EVENT_TIMESTAMP ? 0 : bit;
            bit <<= 1;
        }
    }

    private Identification() {}

    /**
     * Puts the newer attributes before those of the earlier ones that they do not replace. The earlier ones are the end of
     * the array, and what stands before them stays. Gives the same array if nothing is new, as with most records.
     */
    static byte[] merge(List<Attribute> newer, byte[] earlier, int from) {
        long taken = 0;
        int added = 0;
        int known = from;
        for (int i = 0; i < newer.size(); i++) {
            Attribute attribute = newer.get(i);
            if ((bitOf(attribute) & ~taken) != 0) {
                taken |= bitOf(attribute);
                added += 2 + attribute.value().length;
                known = known == NEW ? NEW : after(attribute, earlier, from, known);
            }
        }
        if (known != NEW) {
            return earlier;
        }
        byte[] packed = Arrays.copyOf(earlier, earlier.length + added);
        int end = from;
        long written = 0;
        for (int i = 0; i < newer.size(); i++) {
            Attribute attribute = newer.get(i);
            if ((bitOf(attribute) & ~written) != 0) {
                written |= bitOf(attribute);
                packed[end] = (byte) attribute.type();
                packed[end + 1] = (byte) attribute.value().length;
                System.arraycopy(attribute.value(), 0, packed, end + 2, attribute.value().length);
                end += sizeAt(packed, end);
            }
        }
        for (int at = from; at < earlier.length; at += sizeAt(earlier, at)) {
            if ((BITS[earlier[at] & 0xff] & taken) == 0) {
                System.arraycopy(earlier, at, packed, end, sizeAt(earlier, at));
                end += sizeAt(earlier, at);
            }
        }
        return end == packed.length ? packed : Arrays.copyOf(packed, end);
    }

    static byte[] checked(byte[] packed) throws UnreadableException {
        int at = 0;
        while (at + 1 < packed.length) {
            at += sizeAt(packed, at);
        }
        if (at != packed.length) {
            throw new UnreadableException("its attributes are cut short");
        }
        return packed;
    }

    static List<Attribute> unpack(byte[] packed) {
        List<Attribute> attributes = new ArrayList<>();
        for (int at = 0; at < packed.length; at += sizeAt(packed, at)) {
            attributes.add(Attribute.of(
                    packed[at] & 0xff, Arrays.copyOfRange(packed, at + 2, at + 2 + (packed[at + 1] & 0xff))));
        }
        return attributes;
    }

    /** Where the attribute ends among the packed ones, or {@code NEW}. A NAS keeps its order, so the guess is mostly right. */
    private static int after(Attribute attribute, byte[] packed, int from, int guess) {
        byte type = (byte) attribute.type();
        int at = guess < packed.length && packed[guess] == type ? guess : from;
        while (at < packed.length && packed[at] != type) {
            at += sizeAt(packed, at);
        }
        if (at == packed.length) {
            return NEW;
        }
        int end = at + sizeAt(packed, at);
        return Arrays.equals(packed, at + 2, end, attribute.value(), 0, attribute.value().length) ? end : NEW;
    }

    private static int sizeAt(byte[] packed, int at) {
        return 2 + (packed[at + 1] & 0xff);
    }

    private static long bitOf(Attribute attribute) {
        return attribute.vendor() == 0 && attribute.type() < BITS.length && attribute.value().length > 0
                ? BITS[attribute.type()]
                : 0;
    }
}
