package io.r2d.mappings.internal;

import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** RFC 4849: RADIUS runs all rules together with a NUL between them; Diameter has an AVP for each. */
final class FilterRuleMapping {
    private FilterRuleMapping() {}

    static List<byte[]> rules(Packet request) {
        byte[] all = request.joined(Types.NAS_FILTER_RULE);
        List<byte[]> rules = new ArrayList<>();
        int start = 0;
        for (int at = 0; at <= all.length; at++) {
            if (at == all.length || all[at] == 0) {
                if (at > start) {
                    rules.add(Arrays.copyOfRange(all, start, at));
                }
                start = at + 1;
            }
        }
        return rules;
    }

    /** Null if a rule has a NUL, which would cut it in two, or a character that the charset lacks. */
    static @Nullable List<Attribute> attributes(List<byte[]> rules, Charset charset) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (byte[] text : rules) {
            byte[] rule = TextMapping.toRadius(text, charset);
            if (rule == null) {
                return null;
            }
            for (byte b : rule) {
                if (b == 0) {
                    return null;
                }
            }
            if (all.size() > 0) {
                all.write(0);
            }
            all.writeBytes(rule);
        }
        return Attribute.split(Types.NAS_FILTER_RULE, all.toByteArray());
    }
}
