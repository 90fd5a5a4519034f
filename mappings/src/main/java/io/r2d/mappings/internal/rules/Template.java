package io.r2d.mappings.internal.rules;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Text with holes, each written as {@code {name}}. Two opening braces stand for one. */
record Template(List<String> texts, List<String> holes) {
    private static final Pattern HOLE = Pattern.compile("\\{\\{|\\{([\\w./-]+)}");

    static Template parse(String typed) {
        List<String> texts = new ArrayList<>();
        List<String> holes = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        Matcher hole = HOLE.matcher(typed);
        while (hole.find()) {
            hole.appendReplacement(text, hole.group(1) == null ? "{" : "");
            if (hole.group(1) != null) {
                holes.add(hole.group(1));
                texts.add(text.toString());
                text.setLength(0);
            }
        }
        texts.add(hole.appendTail(text).toString());
        return new Template(List.copyOf(texts), List.copyOf(holes));
    }

    /** The function is given each hole's index. */
    byte[] fill(IntFunction<byte[]> content) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        for (int i = 0; i < holes.size(); i++) {
            text.writeBytes(texts.get(i).getBytes(UTF_8));
            text.writeBytes(content.apply(i));
        }
        text.writeBytes(texts.get(holes.size()).getBytes(UTF_8));
        return text.toByteArray();
    }
}
