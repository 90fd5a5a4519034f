package io.r2d.gateway.internal.observe;

import io.r2d.mappings.internal.dictionary.AvpDictionary;
import io.r2d.mappings.internal.view.Field;
import io.r2d.mappings.internal.view.View;
import io.r2d.mappings.internal.view.Viewer;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import java.util.List;
import java.util.Map;

/** A transaction for people to read: each message in turn, then what the gateway had to remark. Credentials are masked. */
public final class Story {
    private final Viewer viewer;

    /** A transaction as plain data, which is also its JSON form. Text that users chose is escaped. */
    public record Told(
            String client,
            String user,
            String route,
            List<Scene> messages,
            List<Remark> notes,
            Map<String, String> sim,
            String cause,
            String explanation) {
        public String text() {
            StringBuilder text = new StringBuilder();
            for (Scene scene : messages) {
                text.append(new View(scene.name(), scene.header(), scene.fields())
                        .text(scene.from() + " -> " + scene.to() + ": "));
            }
            sim.forEach((name, value) -> text.append("sim: " + name + " = " + value + "\n"));
            notes.forEach(
                    note -> text.append("note: " + note.subject() + " " + note.effect() + ": " + note.rule() + "\n"));
            return text + (cause.isEmpty() ? "" : cause + ": " + explanation + "\n");
        }
    }

    public record Scene(String protocol, String from, String to, String name, String header, List<Field> fields) {}

    public record Remark(String subject, String effect, String reason, String rule) {}

    public Story(RadiusDictionary dictionary, AvpDictionary names) {
        this.viewer = new Viewer(dictionary, names);
    }

    public String of(Transaction transaction) {
        return tell(transaction).text();
    }

    public Told tell(Transaction transaction) {
        Cause cause = transaction.cause();
        String detail = transaction.detail().isEmpty() ? "" : transaction.detail() + "; ";
        return new Told(
                transaction.client(),
                Label.escaped(transaction.user()),
                transaction.route(),
                transaction.steps().stream().map(this::scene).toList(),
                transaction.notes().stream()
                        .map(note -> new Remark(
                                note.subject(),
                                Label.of(note.reason().effect()),
                                Label.of(note.reason()),
                                note.reason().rule()))
                        .toList(),
                transaction.facts().named(transaction.user()),
                cause == null ? "" : Label.of(cause),
                cause == null ? "" : detail + cause.advice());
    }

    private Scene scene(Step step) {
        View view = step instanceof Step.Radius radius
                ? viewer.of(radius.packet())
                : viewer.of(((Step.Diameter) step).message());
        return new Scene(
                step instanceof Step.Radius ? "radius" : "diameter",
                step.sent() ? "r2d" : step.party(),
                step.sent() ? step.party() : "r2d",
                view.name(),
                view.header(),
                view.fields());
    }
}
