package io.r2d.mappings.internal.rules;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.AvpType;
import io.r2d.radius.internal.dictionary.Definition;
import io.r2d.radius.internal.dictionary.ValueType;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One attribute or AVP, wherever it stands.
 *
 * @param blank as it is made, before it has a value; for an extended attribute, with the bytes that tell its type
 * @param masked its values are credentials or keys
 * @param tagged its definition, if its values begin with a tag here
 */
record Slot(
        Avp blank, Format format, boolean masked, @Nullable Definition tagged) {
    boolean is(int code) {
        return blank.vendor() == 0 && blank.code() == code;
    }

    boolean isGroup() {
        return format instanceof Format.OfAvp avp && avp.definition().type() == AvpType.GROUPED;
    }

    boolean holds(Avp avp) {
        int head = blank.value().length;
        return avp.code() == blank.code()
                && avp.vendor() == blank.vendor()
                && avp.value().length >= head
                && Arrays.equals(avp.value(), 0, head, blank.value(), 0, head);
    }

    /** Without tag or extended type. */
    byte[] valueOf(Avp avp) {
        int head = tagged == null ? blank.value().length : tagged.tagLength(avp.value());
        if (head == 0) {
            return avp.value();
        }
        byte[] value = Arrays.copyOfRange(avp.value(), head, avp.value().length);
        return isTaggedNumber() ? joined(new byte[1], value) : value;
    }

    /** The value as it travels. It keeps the tag of the one that it replaces. */
    byte[] wrap(byte[] value, @Nullable Avp replaced) {
        if (tagged == null) {
            return joined(blank.value(), value);
        }
        byte tag = replaced != null && tagged.tagLength(replaced.value()) > 0 ? replaced.value()[0] : 0;
        if (isTaggedNumber() && value[0] != 0) {
            throw new IllegalArgumentException("expected a value that fits in 24 bits");
        }
        byte[] rest = isTaggedNumber() ? Arrays.copyOfRange(value, 1, value.length) : value;
        return tag == 0 && tagged.tagLength(value) == 0 ? value : joined(new byte[] {tag}, rest);
    }

    /** RFC 2868 section 3.1: the tag takes the place of the first byte. */
    private boolean isTaggedNumber() {
        return tagged != null && tagged.valueType() == ValueType.INTEGER;
    }

    static byte[] joined(byte[] head, byte[] tail) {
        return ByteBuffer.allocate(head.length + tail.length)
                .put(head)
                .put(tail)
                .array();
    }
}
