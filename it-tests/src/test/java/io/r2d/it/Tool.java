package io.r2d.it;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** A program that we did not write, and the Debian package that has it. */
record Tool(String name, String debianPackage) {
    /** The program's path. Where it is missing the test is skipped, or under {@code CI=true} fails. */
    String path() {
        // Debian keeps daemons in /usr/sbin, which is not on a user's PATH.
        for (String folder : (System.getenv("PATH") + File.pathSeparator + "/usr/sbin").split(File.pathSeparator)) {
            Path program = Path.of(folder, name);
            if (Files.isExecutable(program)) {
                return program.toString();
            }
        }
        return missing();
    }

    /** For a package that brings a file and no program. */
    String file(String path) {
        return Files.exists(Path.of(path)) ? path : missing();
    }

    private String missing() {
        String advice = name + " is missing: install the Debian package " + debianPackage
                + ", or run it-tests/install-packages";
        if ("true".equals(System.getenv("CI"))) {
            throw new AssertionError(advice);
        }
        return Assumptions.abort(advice);
    }
}
