package io.r2d.it;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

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
        List<String> command =
                new ArrayList<>(List.of(TSHARK.path(), "-n", "-r", file.toString(), "-Y", filter, "-T", "fields"));
        command.addAll(options);
        for (String field : fields) {
            command.addAll(List.of("-e", field));
        }
        // The user's own Wireshark preferences stay out of it.
        return lab.start(Map.of("WIRESHARK_CONFIG_DIR", lab.folder().toString()), command)
                .succeed()
                .out()
                .lines()
                .toList();
    }
}
