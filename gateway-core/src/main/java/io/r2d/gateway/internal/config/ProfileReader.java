package io.r2d.gateway.internal.config;

import io.r2d.diameter.internal.message.Application;
import io.r2d.gateway.ConfigurationException;
import io.r2d.gateway.internal.route.Profile;
import io.r2d.radius.internal.text.TextFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the data behind {@code profile: sta}: the built-in file, or the operator's correction of it. */
final class ProfileReader {
    private static final String BUILT_IN = "sta.yaml";

    private final Setting root;

    /** The setting is {@code diameter.profiles}. */
    ProfileReader(Setting profiles) throws ConfigurationException {
        Setting file = profiles.withKeys("sta").get("sta");
        Setting parsed = file.isPresent()
                ? Setting.parse(Values.path(file), TextFile.decode(Values.contents(file)), Map.of())
                : Setting.parse(Path.of(BUILT_IN), TextFile.resource(ProfileReader.class, BUILT_IN), Map.of());
        root = parsed.withKeys("avps", "rules", "results");
    }

    /** Whether a route's entry asks for it. */
    static boolean isWanted(Setting route) throws ConfigurationException {
        return Values.oneOf(route.get("profile"), "nasreq", "sta").equals("sta");
    }

    Setting avps() throws ConfigurationException {
        return root.get("avps");
    }

    Setting rules() throws ConfigurationException {
        return root.get("rules");
    }

    Profile profile() throws ConfigurationException {
        Map<List<Long>, String> results = new HashMap<>();
        for (Setting entry : root.get("results").items()) {
            entry.withKeys("vendor", "code", "meaning");
            results.put(
                    List.of(number(entry.get("vendor")), number(entry.get("code"))),
                    Values.label(entry.get("meaning")));
        }
        return new Profile(Application.STA, Map.copyOf(results));
    }

    private static long number(Setting setting) throws ConfigurationException {
        return Values.number(setting, -1, 0, Integer.MAX_VALUE);
    }
}
