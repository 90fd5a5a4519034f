package io.r2d.harness.internal.aka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.StringJoiner;

/** AT_VIRTUAL_NETWORK_ID: each label after its length (TS 23.003 section 9.1). The empty name stands for none. */
final class Apn {
    private Apn() {}

    static byte[] attribute(String name) {
        ByteArrayOutputStream value = new ByteArrayOutputStream();
        for (String label : name.split("\\.", -1)) {
            byte[] bytes = label.getBytes(UTF_8);
            value.write(bytes.length);
            value.writeBytes(bytes);
        }
        return name.isEmpty() ? At.NONE : At.VIRTUAL_NETWORK_ID.of(value.toByteArray());
    }

    static String read(Attributes attributes) throws AkaException {
        byte[] value = attributes.has(At.VIRTUAL_NETWORK_ID) ? attributes.value(At.VIRTUAL_NETWORK_ID) : At.NONE;
        StringJoiner name = new StringJoiner(".");
        for (int at = 0; at < value.length && value[at] != 0; at += 1 + value[at]) {
            if (value[at] < 0 || at + value[at] >= value.length) {
                throw new AkaException("a label overruns AT_VIRTUAL_NETWORK_ID");
            }
            name.add(new String(value, at + 1, value[at], UTF_8));
        }
        return name.toString();
    }
}
