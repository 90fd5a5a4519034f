package io.r2d.radius.internal.text;

import java.util.Collection;
import java.util.Locale;
import java.util.stream.IntStream;

/** Finds the word that a mistyped one was meant to be. */
public final class Spelling {
    private Spelling() {}

    /** {@code "; did you mean X?"} if one of the words is close, and otherwise nothing. */
    public static String hint(String typed, Collection<String> words) {
        String nearest = null;
        int least = Math.max(2, typed.length() / 3) + 1;
        for (String word : words) {
            if (Math.abs(word.length() - typed.length()) < least) {
                int distance = distance(typed.toLowerCase(Locale.ROOT), word.toLowerCase(Locale.ROOT));
                if (distance < least) {
                    least = distance;
                    nearest = word;
                }
            }
        }
        return nearest == null ? "" : "; did you mean " + nearest + "?";
    }

    /** Levenshtein distance. */
    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
