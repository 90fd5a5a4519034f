package io.r2d.mappings.internal.view;

import java.util.List;

/**
 * One message as printable text.
 *
 * @param name such as Access-Accept or AAR
 * @param header what else the header says
 */
public record View(String name, String header, List<Field> fields) {
    /** A heading, then a line for each field. */
    public String text(String heading) {
        StringBuilder text = new StringBuilder(heading + name + (header.isEmpty() ? "" : " (" + header + ")") + "\n");
        fields.forEach(field -> field.print("    ", text));
        return text.toString();
    }
}
