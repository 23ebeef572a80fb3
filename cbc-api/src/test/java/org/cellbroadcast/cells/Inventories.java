package org.cellbroadcast.cells;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.cellbroadcast.area.Cell;

/** Reads a file as the route would with a query, and tells the result in short texts. */
final class Inventories {
    /** For a file that has nothing but the columns under test. */
    static final String LTE = "radio=lte&mcc=001&mnc=01&area=7";

    private Inventories() {}

    static CellFile.Hints hints(String query) {
        Map<String, String> given = new HashMap<>();
        Arrays.stream(query.split("&"))
                .filter(pair -> pair.contains("="))
                .forEach(
                        pair -> given.put(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1)));
        Map<Column, String> defaults = new EnumMap<>(Column.class);
        Arrays.stream(Column.values())
                .filter(column -> given.containsKey(column.title))
                .forEach(column -> defaults.put(column, given.get(column.title)));
        ColumnMapping mapping =
                given.containsKey("columns") ? ColumnMapping.parse(given.get("columns")) : ColumnMapping.NONE;
        return new CellFile.Hints(null, defaults, mapping, given.get("sheet"));
    }

    static CellFile.Contents read(byte[] file, String query) {
        return CellFile.read(new ByteArrayInputStream(file), hints(query), Set.of());
    }

    static CellFile.Contents read(String file, String query) {
        return read(file.getBytes(UTF_8), query);
    }

    static Cell onlyCell(CellFile.Contents contents) {
        assertThat(contents.findings().problems()).isEmpty();
        assertThat(contents.cells()).hasSize(1);
        return contents.cells().get(0);
    }

    static String onlyProblem(CellFile.Contents contents) {
        assertThat(contents.findings().problems()).hasSize(1);
        return contents.findings().problems().get(0).message();
    }

    static String columns(CellFile.Contents contents) {
        return contents.columns().stream()
                .map(it -> it.column() + "=" + it.header())
                .collect(joining(", "));
    }
}
