package io.r2d.it;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Wireshark's dissectors, reading one capture file. */
record Tshark(Lab lab, Path file, List<String> options) {
    private static final Tool TSHARK = new Tool("tshark", "tshark");

    Tshark(Lab lab, Path file, String... options) {
        this(lab, file, List.of(options));
    }

    /** The frames that match {@code filter} and have a malformed mark or an expert's error, each with the reason. */
    List<String> complaints(String filter) throws IOException {
        return fields(
                "(" + filter + ") && (_ws.malformed || _ws.expert.severity >= error || _ws.expert.group == malformed)",
                "frame.number",
                "_ws.col.Info",
                "_ws.expert.message");
    }

    /** A line of tab-separated fields for each frame that matches a display filter. */
    List<String> fields(String filter, String... fields) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("-Y", filter, "-T", "fields"));
        for (String field : fields) {
            arguments.addAll(List.of("-e", field));
        }
        return run(arguments).lines().toList();
    }

    /** The bytes of each message of a protocol, whatever link and transport carried it. */
    List<byte[]> payloads(String protocol) throws IOException {
        return Pattern.compile("\"" + protocol + "_raw\": \\[\\s*\"(\\p{XDigit}+)\"")
                .matcher(run(List.of("-Y", protocol, "-T", "json", "-x", "-j", protocol)))
                .results()
                .map(match -> HexFormat.of().parseHex(match.group(1)))
                .toList();
    }

    private String run(List<String> arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(TSHARK.path(), "-n", "-r", file.toString()));
        command.addAll(options);
        command.addAll(arguments);
        // The user's own Wireshark preferences stay out of it.
        return lab.start(Map.of("WIRESHARK_CONFIG_DIR", lab.folder().toString()), command)
                .succeed()
                .out();
    }
}
