package io.r2d.mappings.internal.rules;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.mappings.internal.table.Column;
import io.r2d.mappings.internal.table.Occurrence;
import io.r2d.mappings.internal.table.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One message while rules work on it. No list is changed in place, so a rule that fails can be undone. */
final class Sheet {
    private final @Nullable Column column;
    private final boolean towardsRadius;
    private List<Avp> avps;

    /** Gives null if it finds nothing to change. */
    private interface Change {
        @Nullable
        List<Avp> of(List<Avp> avps);
    }

    Sheet(@Nullable Column column, boolean towardsRadius, List<Avp> avps) {
        this.column = column;
        this.towardsRadius = towardsRadius;
        this.avps = avps;
    }

    List<Avp> avps() {
        return avps;
    }

    void restore(List<Avp> earlier) {
        avps = earlier;
    }

    /** An empty value counts as absent. */
    List<byte[]> values(Operand operand) {
        List<byte[]> values = new ArrayList<>(2);
        within(avps, operand.groups(), false, members -> {
            for (Avp avp : members) {
                if (operand.selects(avp) && operand.valueOf(avp).length > 0) {
                    values.add(operand.valueOf(avp));
                }
            }
            return null;
        });
        return values;
    }

    /** Replaces each of the operand's AVPs by what the function gives, and removes it for null. False if there is none. */
    boolean edit(Operand operand, Function<Avp, @Nullable Avp> edit) {
        return change(operand, false, members -> {
            List<Avp> edited = new ArrayList<>(members.size());
            boolean found = false;
            for (Avp avp : members) {
                boolean selected = operand.selects(avp);
                Avp result = selected ? edit.apply(avp) : avp;
                found |= selected;
                if (result != null) {
                    edited.add(result);
                }
            }
            return found ? edited : null;
        });
    }

    /** A rule has understood this AVP, so its M bit no longer stands against the message (RFC 6733 section 4.1). */
    void consume(Operand operand) {
        if (towardsRadius && operand.row() == null) {
            edit(operand, avp -> avp.withMandatory(avp.mandatory() && operand.valueOf(avp).length == 0));
        }
    }

    /** On the way to RADIUS, what a rule makes is mandatory, so that the table never loses it in silence. */
    Avp rewritten(Operand operand, Avp old, byte[] value) {
        return new Avp(old.vendor(), old.code(), towardsRadius || old.mandatory(), operand.wrap(value, old));
    }

    /** Puts the values into every group on the operand's path, which is made if there is none. */
    void put(Operand operand, List<byte[]> values, boolean replacing) {
        if (values.stream().mapToLong(value -> value.length).sum() > Operand.MAX_BYTES) {
            throw new IllegalArgumentException("the values are too long together");
        }
        Avp blank = operand.slot().blank();
        Occurrence occurrence = occurrenceOf(operand);
        change(operand, true, members -> {
            List<Avp> old = members.stream().filter(operand::selects).toList();
            if (!occurrence.repeats() && values.size() + (replacing ? 0 : old.size()) > 1) {
                throw new IllegalArgumentException(operand + " may appear only once");
            }
            List<Avp> result = new ArrayList<>(members);
            result.removeIf(avp -> replacing && operand.selects(avp));
            for (byte[] value : values) {
                byte[] wrapped = operand.wrap(value, replacing && !old.isEmpty() ? old.get(0) : null);
                result.add(new Avp(blank.vendor(), blank.code(), towardsRadius || occurrence.mandatory(), wrapped));
            }
            return result;
        });
    }

    private Occurrence occurrenceOf(Operand operand) {
        Row row = operand.row();
        Avp blank = operand.slot().blank();
        if (row != null && column != null && operand.groups().isEmpty()) {
            return row.in(column);
        }
        boolean filter = blank.is(KnownAvp.NAS_FILTER_RULE) || blank.is(KnownAvp.QOS_FILTER_RULE);
        boolean once = (blank.known() != null && !filter)
                || (row != null && !operand.groups().isEmpty());
        return new Occurrence(true, !once, blank.mandatory(), false);
    }

    private boolean change(Operand operand, boolean making, Change change) {
        List<Avp> changed = within(avps, operand.groups(), making, change);
        avps = changed == null ? avps : changed;
        return changed != null;
    }

    /** A group that is emptied goes. One that rules have been in binds RADIUS only while one of its members does. */
    private @Nullable List<Avp> within(List<Avp> list, List<Slot> groups, boolean making, Change change) {
        if (groups.isEmpty()) {
            return change.of(list);
        }
        Slot group = groups.get(0);
        List<Avp> all = new ArrayList<>(list);
        if (making && list.stream().noneMatch(group::holds)) {
            all.add(group.blank().withMandatory(towardsRadius || group.blank().mandatory()));
        }
        List<Avp> result = new ArrayList<>(all.size());
        boolean changed = false;
        for (Avp avp : all) {
            List<Avp> members =
                    group.holds(avp) ? within(membersOf(avp), groups.subList(1, groups.size()), making, change) : null;
            changed |= members != null;
            if (members == null) {
                result.add(avp);
            } else if (!members.isEmpty()) {
                boolean binding = !towardsRadius || members.stream().anyMatch(Avp::mandatory);
                result.add(avp.withMembers(members).withMandatory(avp.mandatory() && binding));
            }
        }
        return changed ? result : null;
    }

    private static List<Avp> membersOf(Avp group) {
        List<Avp> members = group.members();
        if (members == null) {
            throw new IllegalArgumentException(group + " is no group");
        }
        return members;
    }
}
