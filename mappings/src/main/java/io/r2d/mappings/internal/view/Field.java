package io.r2d.mappings.internal.view;

import java.util.List;

/**
 * One attribute or AVP as printable text.
 *
 * @param code such as {@code 263}, or {@code 9.1} with a vendor
 * @param flags an AVP's V and M bits, as letters
 * @param value empty for a group
 */
public record Field(String name, String code, String flags, String value, List<Field> members) {
    void print(String indent, StringBuilder text) {
        text.append(indent).append(name).append(flags.isEmpty() ? "" : " [" + flags + "]");
        text.append(value.isEmpty() ? "" : " = " + value).append('\n');
        members.forEach(member -> member.print(indent + "  ", text));
    }
}
