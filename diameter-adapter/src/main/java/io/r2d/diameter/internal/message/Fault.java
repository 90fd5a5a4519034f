package io.r2d.diameter.internal.message;

import org.jspecify.annotations.Nullable;

/**
 * What is wrong with a message, in the terms of the answer that it deserves.
 *
 * @param why safe to log and to send
 * @param culprit goes into Failed-AVP
 */
public record Fault(Result result, String why, @Nullable Avp culprit) {
    public Fault(Result result, String why) {
        this(result, why, null);
    }

    /** RFC 6733 section 7.1.5: an AVP that is missing or cannot be read is shown by an example filled with zeros. */
    static Avp example(int vendor, int code, boolean mandatory) {
        KnownAvp known = KnownAvp.find(vendor, code);
        int size = known == null
                ? 0
                : known.type() == AvpType.ADDRESS ? 6 : known.type().size();
        return new Avp(vendor, code, mandatory, new byte[size]);
    }

    public static Fault missing(KnownAvp known) {
        return new Fault(Result.MISSING_AVP, known + " is missing", example(0, known.code(), true));
    }
}
