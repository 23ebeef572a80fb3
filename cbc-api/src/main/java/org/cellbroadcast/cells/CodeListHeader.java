package org.cellbroadcast.cells;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.cells.boundaries.Features;
import org.cellbroadcast.warning.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * The header of a list of codes, and the positions of its columns.
 *
 * @param line counted from 1
 */
record CodeListHeader(
        int line,
        char separator,
        List<String> names,
        int code,
        @Nullable Integer name,
        List<Integer> cells,
        List<Integer> areas) {

    private static final int WITHIN_LINES = 20;
    private static final Pattern CELLS = Pattern.compile("cells?(ids?|list)?\\d*|targets?|[en]?cgis?");
    private static final Pattern AREAS = Pattern.compile("(tracking|location)areas?\\d*|[tl]a[ic]?s?");

    /** The first line that names a column of codes and one of cells or areas, whatever title stands above it. */
    static CodeListHeader find(String start, GeocodeFile.Options options) {
        List<String> lines = start.lines().limit(WITHIN_LINES).toList();
        List<String> withoutCode = List.of();
        for (int i = 0; i < lines.size(); i++) {
            for (char separator : ",;\t|".toCharArray()) {
                List<String> names = split(lines.get(i), separator);
                List<Integer> cells = positions(names, CELLS.asMatchPredicate());
                List<Integer> areas = positions(names, AREAS.asMatchPredicate());
                if (names.size() > 1 && !(cells.isEmpty() && areas.isEmpty())) {
                    Optional<Integer> code = code(names, options);
                    if (code.isPresent()) {
                        // Beside the column "cell", one such as "cellId" holds the same cell as a bare number.
                        List<Integer> exact = positions(names, key -> key.matches("cells?\\d*"));
                        return new CodeListHeader(
                                i + 1,
                                separator,
                                names,
                                code.get(),
                                name(names, code.get(), options),
                                exact.isEmpty() ? cells : exact,
                                areas);
                    }
                    withoutCode = names;
                }
            }
        }
        throw withoutCode.isEmpty()
                ? Refusal.invalid(
                        "body",
                        "holds no geocode; send GeoJSON, TopoJSON, KML, a zipped shapefile, or CSV with the columns value and cell")
                : Refusal.invalid(
                        "body",
                        "has no column of codes; name it with ?property=, one of " + Features.list(withoutCode));
    }

    /** The number of columns up to the last one that has a name. */
    int width() {
        return IntStream.range(0, names.size())
                        .filter(i -> !names.get(i).isEmpty())
                        .max()
                        .orElseThrow()
                + 1;
    }

    /** Whether more cells can follow in a row without being taken for something else. */
    boolean endsWithTargets() {
        return (cells.isEmpty() ? areas : cells).contains(width() - 1);
    }

    private static Optional<Integer> code(List<String> names, GeocodeFile.Options options) {
        if (options.property() != null) {
            return first(names, Stream.of(options.property()));
        }
        List<String> usual = names.stream()
                .filter(it ->
                        GeocodeProperties.CODE.matcher(it.replace(' ', '_')).matches())
                .filter(it -> !GeocodeProperties.key(it).matches("(tracking|location|cell).*"))
                .toList();
        return first(
                        names,
                        Stream.of(
                                "value",
                                options.scheme(),
                                options.scheme() + "code",
                                "code",
                                "geocode",
                                "geocodevalue"))
                .or(() -> usual.size() == 1
                        ? first(names, usual.stream())
                        : usual.isEmpty()
                                ? first(names, Stream.of("id", "zone", "district", "area", "region"))
                                : Optional.empty());
    }

    private static @Nullable Integer name(List<String> names, int code, GeocodeFile.Options options) {
        if (options.nameProperty() != null) {
            return first(names, Stream.of(options.nameProperty()))
                    .orElseThrow(() -> Refusal.invalid("nameProperty", "must be one of " + Features.list(names)));
        }
        Stream<String> others =
                names.stream().filter(it -> GeocodeProperties.key(it).matches("(?!cell|site).*name|description"));
        return first(names, Stream.concat(GeocodeProperties.NAMES.stream(), others))
                .filter(position -> position != code)
                .orElse(null);
    }

    private static Optional<Integer> first(List<String> names, Stream<String> wanted) {
        return wanted.map(GeocodeProperties::key)
                .filter(key -> !key.isEmpty())
                .flatMap(key -> positions(names, key::equals).stream())
                .findFirst();
    }

    private static List<Integer> positions(List<String> names, Predicate<String> test) {
        return IntStream.range(0, names.size())
                .filter(i -> test.test(GeocodeProperties.key(names.get(i))))
                .boxed()
                .toList();
    }

    private static List<String> split(String line, char separator) {
        try {
            return CellFile.csv(separator).ofCsvRecord(line).stream()
                    .findFirst()
                    .map(CodeListHeader::fields)
                    .orElse(List.of());
        } catch (CsvParseException wrongSeparator) {
            return List.of();
        }
    }

    /** Text that was pasted from a page brings no-break and zero-width spaces with it. */
    static List<String> fields(CsvRecord row) {
        return row.getFields().stream()
                .map(field -> field.replace('\u00A0', ' ')
                        .replace("\u200B", "")
                        .replace("\uFEFF", "")
                        .strip())
                .toList();
    }
}
