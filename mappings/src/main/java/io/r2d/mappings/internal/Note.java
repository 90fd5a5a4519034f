package io.r2d.mappings.internal;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Something that the engine did other than translate faithfully.
 *
 * @param subject the name of the attribute, AVP or mapping rule; never a value
 */
public record Note(Reason reason, String subject) {
    /** What became of the subject. */
    public enum Effect {
        DROPPED,
        REWRITTEN,
        /** Of a mapping rule. */
        APPLIED,
        /** Of a mapping rule. */
        SKIPPED,
        /** Of something inside EAP, which is never changed. */
        FORWARDED,
        /** The login is rejected. */
        REFUSED
    }

    /** The rule that applied. */
    public enum Reason {
        EMPTY(Effect.DROPPED, "an empty value counts as absent"),
        WRONG_SIZE(Effect.DROPPED, "the value does not have the form of its type"),
        REPEATED(Effect.DROPPED, "it may appear only once"),
        NOT_ALLOWED(Effect.DROPPED, "it has no place in this kind of message"),
        UNPARSABLE(Effect.DROPPED, "it does not follow its vendor's layout, or cannot be revealed"),
        NO_COUNTERPART(Effect.DROPPED, "the other protocol has no form for it"),
        TOO_LONG(Effect.DROPPED, "it does not fit in RADIUS"),
        CONVERTED(Effect.REWRITTEN, "converted from the client's charset to UTF-8"),
        ESCAPED(Effect.REWRITTEN, "not text in the client's charset; such bytes are sent as \\xNN"),
        REPLACED(Effect.REWRITTEN, "characters that the client's charset lacks are sent as question marks"),
        WRAPPED(Effect.REWRITTEN, "RADIUS counts packets in 32 bits, so the count has wrapped"),
        INCOMPLETE_TUNNEL(Effect.REWRITTEN, "a group without type, medium and both endpoints goes with M clear"),
        UNUSUAL_CAUSE(Effect.REWRITTEN, "a cause that RFC 4005 does not list goes with M clear"),
        RULE(Effect.APPLIED, "the route has this rule"),
        RULE_SKIPPED(Effect.SKIPPED, "a value is missing, or gives no result that fits"),
        UNREADABLE_EAP(
                Effect.FORWARDED, "its length or value is not one that RFC 7458 gives, so it is passed on unread"),
        SERIAL_IN_CLEAR(Effect.FORWARDED, "it belongs inside AT_ENCR_DATA; the gateway does not read it"),
        RULE_FAILED(Effect.REFUSED, "a value is missing, or gives no result that fits"),
        RULE_REJECTS(Effect.REFUSED, "a rule has turned it into a failure"),
        NAME_NOT_TEXT(Effect.REFUSED, "the name is not text; set the client's charset to that of the NAS"),
        TWO_CREDENTIALS(Effect.REFUSED, "a request may have only one credential"),
        DAMAGED_CREDENTIAL(Effect.REFUSED, "the credential has an impossible length, or cannot be parsed"),
        MANDATORY_AVP(Effect.REFUSED, "the sender marked it mandatory and RADIUS cannot carry it (RFC 4005 9.6.1)"),
        LOST_RESTRICTION(Effect.REFUSED, "it restricts the service and cannot be carried whole"),
        TOO_MUCH_STATE(Effect.REFUSED, "the server's State and Class values come to more than 4096 bytes"),
        REPLY_TOO_LONG(Effect.REFUSED, "the reply would be longer than 4096 bytes");

        private final Effect effect;
        private final String rule;

        Reason(Effect effect, String rule) {
            this.effect = effect;
            this.rule = rule;
        }

        public Effect effect() {
            return effect;
        }

        public String rule() {
            return rule;
        }
    }

    /** The first note that rejects the login, or null. */
    public static @Nullable Note refusalAmong(List<Note> notes) {
        for (int i = 0; i < notes.size(); i++) {
            Note note = notes.get(i);
            if (note.reason.effect == Effect.REFUSED) {
                return note;
            }
        }
        return null;
    }

    @Override
    public String toString() {
        return subject + " " + reason.effect.name().toLowerCase(Locale.ROOT) + ": " + reason.rule;
    }
}
