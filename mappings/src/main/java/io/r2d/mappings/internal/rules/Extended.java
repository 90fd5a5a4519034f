package io.r2d.mappings.internal.rules;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Types;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** RFC 6929 attributes. To rules, a long one is a single value with its More flag clear. */
final class Extended {
    private static final int FIRST = 241;
    private static final int FIRST_LONG = 245;
    private static final int LAST = 246;

    /** Extended-Type and flags, which every fragment repeats (section 2.2). */
    private static final int LONG_HEAD = 2;

    private static final byte MORE = (byte) 0x80;

    private Extended() {}

    static boolean is(Avp avp) {
        return avp.vendor() == 0 && avp.code() >= FIRST && avp.code() <= LAST;
    }

    static boolean isLong(Avp avp) {
        return is(avp) && avp.code() >= FIRST_LONG;
    }

    /** What the value of 241.5, or of a vendor's 241.26.9.1, begins with. Null if these are no such numbers. */
    static byte @Nullable [] head(int type, List<Integer> path) {
        int first = path.get(0);
        int last = path.get(path.size() - 1);
        boolean vendor = first == Types.VENDOR_SPECIFIC;
        if (type < FIRST || type > LAST || path.size() != (vendor ? 3 : 1) || last >>> Byte.SIZE != 0) {
            return null;
        }
        byte[] head = Arrays.copyOf(new byte[] {(byte) first}, type >= FIRST_LONG ? LONG_HEAD : 1);
        return vendor
                ? Slot.joined(
                        head,
                        ByteBuffer.allocate(Integer.BYTES + 1)
                                .putInt(path.get(1))
                                .put((byte) last)
                                .array())
                : head;
    }

    /**
     * Moves the wanted extended attributes to {@code taken}, each one whole, and returns all other attributes.
     * {@code cutShort} is told of each long one that lacks its last fragment.
     */
    static List<Attribute> take(
            List<Attribute> attributes, Predicate<Avp> wanted, List<Avp> taken, Consumer<Attribute> cutShort) {
        List<Attribute> rest = new ArrayList<>(attributes.size());
        int at = 0;
        while (at < attributes.size()) {
            int start = at++;
            while (at < attributes.size() && continues(attributes.get(at - 1), attributes.get(at))) {
                at++;
            }
            List<Attribute> fragments = attributes.subList(start, at);
            Avp whole = join(fragments);
            if (hasMore(attributes.get(at - 1))) {
                byte[] beginning = fragments.get(0).value().clone();
                beginning[1] = 0;
                cutShort.accept(fragments.get(0).withValue(beginning));
            }
            if (whole != null && wanted.test(whole)) {
                taken.add(whole);
            } else {
                rest.addAll(fragments);
            }
        }
        return rest;
    }

    /** One attribute, or the fragments of a long one. */
    static List<Attribute> split(Avp avp) {
        byte[] value = avp.value();
        if (!isLong(avp) || value.length <= Attribute.MAX_VALUE) {
            return List.of(Attribute.ofVendor(avp.vendor(), avp.code(), value));
        }
        List<Attribute> fragments = new ArrayList<>();
        for (int at = LONG_HEAD; at < value.length; at += Attribute.MAX_VALUE - LONG_HEAD) {
            int end = Math.min(value.length, at + Attribute.MAX_VALUE - LONG_HEAD);
            byte[] head = {value[0], end < value.length ? MORE : 0};
            fragments.add(Attribute.of(avp.code(), Slot.joined(head, Arrays.copyOfRange(value, at, end))));
        }
        return fragments;
    }

    /** Null if they are not extended, or the last fragment is missing. */
    private static @Nullable Avp join(List<Attribute> fragments) {
        Attribute last = fragments.get(fragments.size() - 1);
        Avp avp = new Avp(last.vendor(), last.type(), false, last.value());
        if (!isLong(avp) || last.value().length < LONG_HEAD) {
            return is(avp) ? avp : null;
        }
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        whole.writeBytes(new byte[] {last.value()[0], 0});
        fragments.forEach(part -> whole.write(part.value(), LONG_HEAD, part.value().length - LONG_HEAD));
        return hasMore(last) ? null : new Avp(0, last.type(), false, whole.toByteArray());
    }

    private static boolean continues(Attribute earlier, Attribute next) {
        return hasMore(earlier)
                && next.is(earlier.type())
                && next.value().length >= LONG_HEAD
                && next.value()[0] == earlier.value()[0];
    }

    private static boolean hasMore(Attribute part) {
        return (part.is(FIRST_LONG) || part.is(LAST))
                && part.value().length >= LONG_HEAD
                && (part.value()[1] & MORE) != 0;
    }
}
