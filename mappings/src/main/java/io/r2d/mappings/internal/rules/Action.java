package io.r2d.mappings.internal.rules;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.mappings.internal.table.Row;
import io.r2d.mappings.internal.table.Treatment;
import io.r2d.radius.internal.packet.Types;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The one thing that a rule does. */
public final class Action {
    private final List<Operand> sources;
    private final Operand changed;
    private final boolean adds;
    private final @Nullable Operand removed;
    private final Predicate<Sheet> effect;

    /** What a new value does about those that are there. */
    public enum Mode {
        SET,
        ADD,
        DEFAULT
    }

    /** Gives null if it has no result for that value. */
    private interface Conversion {
        byte @Nullable [] of(byte[] value);
    }

    private Action(
            List<Operand> sources, Operand changed, boolean adds, @Nullable Operand removed, Predicate<Sheet> effect) {
        sources.forEach(source -> Protection.checkSource(source, changed));
        this.sources = sources;
        this.changed = changed;
        this.adds = adds;
        this.removed = removed;
        this.effect = effect;
    }

    public static Action drop(Operand operand) {
        Protection.checkDroppable(operand);
        return new Action(List.of(), operand, false, operand, sheet -> sheet.edit(operand, avp -> null));
    }

    public static Action flag(Operand operand, boolean mandatory, Vocabulary vocabulary) {
        vocabulary.checkHasFlags();
        Protection.checkChangeable(operand);
        return new Action(
                List.of(), operand, false, null, sheet -> sheet.edit(operand, avp -> avp.withMandatory(mandatory)));
    }

    /** The text may name other values in braces. */
    public static Action write(Mode mode, Operand target, String text, Vocabulary vocabulary) {
        Protection.checkTarget(target);
        Template template = Template.parse(text);
        List<Operand> sources = template.holes().stream().map(vocabulary::find).toList();
        List<byte[]> constant =
                sources.isEmpty() ? List.of(target.constant(template.texts().get(0))) : List.of();
        return new Action(sources, target, true, null, sheet -> {
            if (mode == Mode.DEFAULT && !sheet.values(target).isEmpty()) {
                return false;
            }
            List<byte[]> values = sources.isEmpty() ? constant : fill(template, sources, target, sheet);
            if (!values.isEmpty()) {
                sources.forEach(sheet::consume);
                sheet.put(target, values, mode != Mode.ADD);
            }
            return !values.isEmpty();
        });
    }

    /** Octets go as they are; between other types a value goes as its text. */
    public static Action copy(Operand source, Operand target, boolean removing) {
        if (removing) {
            Protection.checkChangeable(source);
        }
        boolean bytes = source.format().isOctets() || target.format().isOctets();
        return convert(
                source,
                target,
                removing,
                value -> bytes ? value : target.format().parse(source.text(value)));
    }

    /** Without a target, the source changes in place. */
    public static Action map(
            Operand source, @Nullable Operand target, Map<ByteBuffer, byte[]> values, byte @Nullable [] otherwise) {
        Conversion lookUp =
                value -> values.containsKey(ByteBuffer.wrap(value)) ? values.get(ByteBuffer.wrap(value)) : otherwise;
        return target == null ? inPlace(source, lookUp) : convert(source, target, false, lookUp);
    }

    /** Without a target, the source changes in place. */
    public static Action rewrite(Operand source, @Nullable Operand target, Expression expression, String replacement) {
        Function<byte[], byte @Nullable []> replace = expression.replacedBy(replacement);
        Format format = Objects.requireNonNullElse(target, source).format();
        Conversion conversion = value -> {
            byte[] text = replace.apply(source.text(value));
            return text == null ? null : format.parse(text);
        };
        return target == null ? inPlace(source, conversion) : convert(source, target, false, conversion);
    }

    /** Those of the moments at which what it adds has a place. */
    Set<Moment> possibleAmong(Set<Moment> moments) {
        if (moments.stream().anyMatch(Moment::isRequest)) {
            Protection.checkInRequest(changed, false);
            if (removed != null) {
                Protection.checkInRequest(removed, true);
            }
        }
        Row row = adds ? changed.row() : null;
        // RFC 2865 section 5.44 has no vendor's attribute in a reject, which the table leaves to its code.
        boolean vendor = row != null && row.treatment() == Treatment.VENDOR;
        Set<Moment> possible = EnumSet.copyOf(moments);
        possible.removeIf(moment -> (row != null && !moment.allows(row)) || (vendor && moment == Moment.REJECT));
        if (possible.isEmpty()) {
            throw new IllegalArgumentException(changed + " has no place in that kind of message");
        }
        return possible;
    }

    boolean names(Avp avp) {
        return changed.outermost().holds(avp)
                || sources.stream().anyMatch(source -> source.outermost().holds(avp));
    }

    boolean reads(Avp avp) {
        return sources.stream().anyMatch(source -> source.slot().holds(avp));
    }

    /** False if it found nothing to work on. */
    boolean apply(Sheet sheet) {
        boolean service = changed.outermost().is(Types.SERVICE_TYPE)
                || (removed != null && removed.outermost().is(Types.SERVICE_TYPE));
        return !(service && Protection.isAuthorizeOnly(sheet.avps())) && effect.test(sheet);
    }

    private static Action convert(Operand source, Operand target, boolean removing, Conversion conversion) {
        Protection.checkTarget(target);
        return new Action(List.of(source), target, true, removing ? source : null, sheet -> {
            List<byte[]> values = new ArrayList<>();
            for (byte[] value : sheet.values(source)) {
                byte[] converted = conversion.of(value);
                if (converted == null) {
                    throw new IllegalArgumentException("there is no result for this " + source);
                }
                values.add(converted);
            }
            if (values.isEmpty()) {
                return false;
            }
            if (removing) {
                sheet.edit(source, avp -> null);
            } else {
                sheet.consume(source);
            }
            sheet.put(target, values, true);
            return true;
        });
    }

    private static Action inPlace(Operand operand, Conversion conversion) {
        Protection.checkTarget(operand);
        return new Action(List.of(operand), operand, false, null, sheet -> {
            List<Avp> before = sheet.avps();
            sheet.edit(operand, avp -> {
                byte[] old = operand.valueOf(avp);
                byte[] value = old.length == 0 ? null : conversion.of(old);
                return value == null ? avp : sheet.rewritten(operand, avp, value);
            });
            return !sheet.avps().equals(before);
        });
    }

    /** One result for each value of a source that repeats, so that none is lost; none if no source is there. */
    private static List<byte[]> fill(Template template, List<Operand> sources, Operand target, Sheet sheet) {
        List<List<byte[]>> values = sources.stream().map(sheet::values).toList();
        int count = values.stream().mapToInt(List::size).max().orElse(0);
        if (values.stream().anyMatch(some -> some.size() != count && some.size() != 1)) {
            throw new IllegalArgumentException("a value is missing");
        }
        return IntStream.range(0, count)
                .mapToObj(i -> template.fill(hole -> sources.get(hole)
                        .text(values.get(hole).get(i % values.get(hole).size()))))
                .map(target.format()::parse)
                .toList();
    }
}
