package io.r2d.mappings.internal.table;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.text.TextFile;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;

/** The rows of the {@code attributes} file beside this class. Immutable. */
public final class AttributeTable {
    private static final List<String> UNLISTED = List.of("octets", "*", "*", "*", "*", "-", "-", "copy");

    private final List<Row> listed;
    private final Row[] byCode = new Row[Avp.LAST_RADIUS_CODE + 1];

    /** The dictionary names the attributes that have no row. */
    public AttributeTable(RadiusDictionary dictionary) {
        listed = TextFile.rows(TextFile.resource(AttributeTable.class, "attributes")).stream()
                .map(words -> row(Integer.parseInt(words.get(0)), words.get(1), words.subList(2, words.size())))
                .toList();
        Arrays.setAll(byCode, code -> row(code, dictionary.nameOf(0, code), UNLISTED));
        listed.forEach(row -> byCode[row.code()] = row);
    }

    public Row row(int code) {
        return byCode[code];
    }

    /** {@code COPY} for an AVP that is no RADIUS attribute. */
    public Treatment treatmentOf(Avp avp) {
        return avp.isRadiusAttribute() ? row(avp.code()).treatment() : Treatment.COPY;
    }

    public List<Row> listed() {
        return listed;
    }

    private static Row row(int code, String name, List<String> cells) {
        Iterator<String> next = cells.iterator();
        Form form = Form.valueOf(constant(next.next()));
        Occurrence[] columns = new Occurrence[Column.values().length];
        Arrays.setAll(columns, unused -> Occurrence.parse(next.next()));
        return new Row(code, name, form, columns, Treatment.valueOf(constant(next.next())));
    }

    private static String constant(String word) {
        return word.toUpperCase(Locale.ROOT).replace('-', '_');
    }
}
