package io.r2d.mappings.internal.rules;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.mappings.internal.Note;
import java.util.List;
import java.util.Set;

/**
 * An action, and the kinds of message that it is for.
 *
 * @param name the subject of its notes
 */
public record Rule(String name, Set<Moment> moments, Action action) {
    public Rule {
        moments = action.possibleAmong(moments);
    }

    /** It does all that it says, or nothing. */
    void apply(Sheet sheet, Moment moment, List<Note> notes) {
        List<Avp> before = sheet.avps();
        try {
            if (moments.contains(moment) && action.apply(sheet)) {
                notes.add(new Note(Note.Reason.RULE, name));
            }
        } catch (IllegalArgumentException unfit) {
            sheet.restore(before);
            notes.add(failure(moment));
        }
    }

    Note failure(Moment moment) {
        return new Note(moment.isBinding() ? Note.Reason.RULE_FAILED : Note.Reason.RULE_SKIPPED, name);
    }
}
