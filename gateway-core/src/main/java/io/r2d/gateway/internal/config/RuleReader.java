package io.r2d.gateway.internal.config;

import io.r2d.gateway.ConfigurationException;
import io.r2d.mappings.internal.rules.Action;
import io.r2d.mappings.internal.rules.Expression;
import io.r2d.mappings.internal.rules.Moment;
import io.r2d.mappings.internal.rules.Operand;
import io.r2d.mappings.internal.rules.Rule;
import io.r2d.mappings.internal.rules.Vocabulary;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a route's {@code rules}. The engine knows what is wrong with a rule, and this class where it is written. */
final class RuleReader {
    private static final int MAX_RULES = 256;

    /** Each operation, and the keys that may go with it. */
    private static final Map<String, List<String>> OPERATIONS = new TreeMap<>(Map.of(
            "drop", List.of("matching"),
            "set", List.of("value"),
            "add", List.of("value"),
            "default", List.of("value"),
            "copy", List.of("to", "matching"),
            "rename", List.of("to", "matching"),
            "map", List.of("values", "otherwise", "to", "matching"),
            "rewrite", List.of("replace", "with", "to", "matching"),
            "mandatory", List.of("matching"),
            "optional", List.of("matching")));

    private final Vocabulary vocabulary;

    RuleReader(Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
    }

    List<Rule> read(Setting list, String route) throws ConfigurationException {
        List<Rule> rules = new ArrayList<>();
        List<Setting> entries = list.items();
        for (int i = 0; i < entries.size(); i++) {
            Setting entry = entries.get(i);
            String operation = operation(entry);
            Set<Moment> moments = moments(entry.get("when"));
            for (Setting subject : atLeastOne(entry.get(operation))) {
                Operand operand = subject(subject, entry.get("matching"));
                Action action = action(operation, subject, operand, entry);
                String name = route + ".rules[" + i + "] (" + operation + " " + operand + ")";
                rules.add(at(subject, () -> new Rule(name, moments, action)));
            }
            if (rules.size() > MAX_RULES) {
                throw entry.error("a route can have at most " + MAX_RULES + " rules");
            }
        }
        return List.copyOf(rules);
    }

    private static String operation(Setting entry) throws ConfigurationException {
        List<String> named = entry.entries().keySet().stream()
                .filter(OPERATIONS::containsKey)
                .toList();
        List<String> keys = new ArrayList<>(List.of("when"));
        OPERATIONS.forEach((operation, others) -> {
            if (named.size() != 1 || named.contains(operation)) {
                keys.add(operation);
                keys.addAll(others);
            }
        });
        entry.withKeys(keys.stream().distinct().toArray(String[]::new));
        if (named.size() != 1) {
            throw entry.error("a rule does exactly one of " + String.join(", ", OPERATIONS.keySet()));
        }
        return named.get(0);
    }

    private static Set<Moment> moments(Setting when) throws ConfigurationException {
        Set<Moment> moments = EnumSet.noneOf(Moment.class);
        for (Setting item : atLeastOne(when)) {
            String word = Values.oneOf(
                    item, "request", "auth", "acct", "terminate", "answer", "accept", "challenge", "reject");
            Stream.of(Moment.values())
                    .filter(moment -> word.equalsIgnoreCase(moment.name())
                            || word.equals(moment.isRequest() ? "request" : "answer"))
                    .forEach(moments::add);
        }
        return moments;
    }

    private Action action(String operation, Setting subject, Operand operand, Setting entry)
            throws ConfigurationException {
        Setting to = entry.get("to");
        switch (operation) {
            case "drop" -> {
                return at(subject, () -> Action.drop(operand));
            }
            case "mandatory", "optional" -> {
                return at(subject, () -> Action.flag(operand, operation.equals("mandatory"), vocabulary));
            }
            case "copy", "rename" -> {
                Operand target = operand(to);
                return at(subject, () -> Action.copy(operand, target, operation.equals("rename")));
            }
            case "map" -> {
                return map(subject, operand, to.isPresent() ? operand(to) : null, entry);
            }
            case "rewrite" -> {
                Operand target = to.isPresent() ? operand(to) : null;
                Expression expression = expression(entry.get("replace"));
                String replacement = entry.get("with").text();
                return at(subject, () -> Action.rewrite(operand, target, expression, replacement));
            }
            default -> {
                Action.Mode mode = Action.Mode.valueOf(operation.toUpperCase(Locale.ROOT));
                String value = entry.get("value").text();
                return at(subject, () -> Action.write(mode, operand, value, vocabulary));
            }
        }
    }

    private static Action map(Setting subject, Operand source, @Nullable Operand target, Setting entry)
            throws ConfigurationException {
        Operand result = Objects.requireNonNullElse(target, source);
        Map<ByteBuffer, byte[]> values = new HashMap<>();
        for (Map.Entry<String, Setting> pair : entry.get("values").entries().entrySet()) {
            byte[] key = at(pair.getValue(), () -> source.literal(pair.getKey()));
            if (values.put(ByteBuffer.wrap(key), constant(pair.getValue(), result)) != null) {
                throw pair.getValue().error("is given twice");
            }
        }
        if (values.isEmpty()) {
            throw entry.get("values").error("is missing");
        }
        byte[] otherwise = entry.get("otherwise").isPresent() ? constant(entry.get("otherwise"), result) : null;
        return at(subject, () -> Action.map(source, target, values, otherwise));
    }

    private Operand subject(Setting name, Setting matching) throws ConfigurationException {
        Operand operand = operand(name);
        if (!matching.isPresent()) {
            return operand;
        }
        Expression expression = expression(matching);
        return at(matching, () -> operand.matching(expression));
    }

    private Operand operand(Setting setting) throws ConfigurationException {
        String name = setting.text().strip();
        return at(setting, () -> vocabulary.find(name));
    }

    private static Expression expression(Setting setting) throws ConfigurationException {
        String typed = setting.typed();
        return at(setting, () -> new Expression(typed));
    }

    private static byte[] constant(Setting setting, Operand target) throws ConfigurationException {
        String text = setting.text();
        return at(setting, () -> target.constant(text));
    }

    private static List<Setting> atLeastOne(Setting list) throws ConfigurationException {
        if (list.items().isEmpty()) {
            throw list.error("is missing");
        }
        return list.items();
    }

    private static <T> T at(Setting setting, Supplier<T> compiled) throws ConfigurationException {
        try {
            return compiled.get();
        } catch (IllegalArgumentException e) {
            throw setting.error(String.valueOf(e.getMessage()));
        }
    }
}
