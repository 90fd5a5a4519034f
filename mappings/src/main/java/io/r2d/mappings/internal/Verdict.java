package io.r2d.mappings.internal;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import java.util.List;

/** What an answer means for the user. */
public enum Verdict {
    ACCEPTED,
    CHALLENGED,
    REJECTED,
    /** The server did not reject, but RADIUS cannot say what it said. It must be told that the session is over. */
    FAILED_CLOSED;

    /** Only one plain, uncontradicted success accepts. */
    public static Verdict of(Message answer) {
        long result = answer.number(KnownAvp.RESULT_CODE);
        for (Avp avp : answer.avps()) {
            if ((avp.is(KnownAvp.RESULT_CODE) && avp.number() != result)
                    || (avp.is(KnownAvp.EXPERIMENTAL_RESULT) && contradicts(avp, result))) {
                return REJECTED;
            }
        }
        if (answer.has(Message.ERROR)) {
            return REJECTED;
        }
        if (result == Result.SUCCESS.code() || result == Result.LIMITED_SUCCESS.code()) {
            return ACCEPTED;
        }
        return result == Result.MULTI_ROUND_AUTH.code() ? CHALLENGED : REJECTED;
    }

    /** The answer's results in words that are safe to log. */
    public static String describe(Message answer) {
        Avp experimental = answer.first(KnownAvp.EXPERIMENTAL_RESULT);
        Avp code = experimental == null ? null : experimental.member(KnownAvp.EXPERIMENTAL_RESULT_CODE);
        Avp failed = answer.first(KnownAvp.FAILED_AVP);
        List<Avp> culprits = failed == null ? null : failed.members();
        return Result.describe(answer.number(KnownAvp.RESULT_CODE))
                + (code == null ? "" : ", Experimental-Result " + code.number())
                + (culprits == null || culprits.isEmpty() ? "" : ", Failed-AVP " + culprits.get(0));
    }

    /** Beside a success only a success may stand; beside a challenge, an informational code too. */
    private static boolean contradicts(Avp experimental, long result) {
        long least = result == Result.MULTI_ROUND_AUTH.code() ? 1000 : 2000;
        List<Avp> members = experimental.members();
        boolean stated = false;
        for (Avp member : members == null ? List.<Avp>of() : members) {
            if (member.is(KnownAvp.EXPERIMENTAL_RESULT_CODE)) {
                if (member.number() < least || member.number() >= 3000) {
                    return true;
                }
                stated = true;
            }
        }
        return !stated;
    }
}
