package io.r2d.radius.internal.dictionary;

import org.jspecify.annotations.Nullable;

/** A dictionary file that cannot be used. The message names the file, and the line if there is one. */
public final class DictionaryException extends Exception {
    DictionaryException(String where, @Nullable String problem) {
        super(where + ": " + problem);
    }
}
