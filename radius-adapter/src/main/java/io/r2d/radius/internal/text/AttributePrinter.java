package io.r2d.radius.internal.text;

import io.r2d.radius.internal.dictionary.Definition;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.dictionary.ValueType;
import io.r2d.radius.internal.packet.Attribute;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;

/** Shows plain attributes the way {@code radclient} writes them. Credentials and keys are always masked. */
public final class AttributePrinter {
    /** Stands in for a credential or key. */
    public static final String MASK = "<masked>";

    private final RadiusDictionary dictionary;

    public AttributePrinter(RadiusDictionary dictionary) {
        this.dictionary = dictionary;
    }

    /** The name, followed by the tag if there is one. */
    public String name(Attribute attribute) {
        Definition definition = dictionary.find(attribute.vendor(), attribute.type());
        boolean tagged = definition != null && definition.tagLength(attribute.value()) > 0;
        int tag = tagged ? attribute.value()[0] & 0xff : 0;
        return dictionary.nameOf(attribute.vendor(), attribute.type()) + (tag == 0 ? "" : ":" + tag);
    }

    public String value(Attribute attribute) {
        Definition definition = dictionary.find(attribute.vendor(), attribute.type());
        byte[] value = attribute.value();
        // A damaged Vendor-Specific may hold anything, credentials included.
        if (attribute.opaque() || (definition != null && definition.sensitive())) {
            return MASK;
        }
        if (definition == null) {
            return ValueText.format(ValueType.OCTETS, Map.of(), value);
        }
        if (definition.tagLength(value) > 0) {
            value = Arrays.copyOfRange(value, 1, value.length);
            if (definition.valueType() == ValueType.INTEGER) {
                value = ByteBuffer.allocate(value.length + 1)
                        .put((byte) 0)
                        .put(value)
                        .array();
            }
        }
        return ValueText.format(definition.valueType(), definition.values(), value);
    }
}
