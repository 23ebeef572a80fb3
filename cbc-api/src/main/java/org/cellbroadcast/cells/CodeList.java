package org.cellbroadcast.cells;

import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cells.boundaries.Features;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;

/** Reads geocodes that are lists of cells, from CSV. One bad row refuses it, since its geocode would miss a cell. */
final class CodeList {
    private static final int MAX_TARGETS = 5_000_000;
    private static final Pattern TARGET = Pattern.compile("(?i)(lte|nr|gsm|umts)(-[tl]a)?:");
    private static final Pattern AREA = Pattern.compile("(?i)[a-z]+-[tl]a:.*");
    private static final Pattern BETWEEN_TARGETS = Pattern.compile("[\\s,;|]+");
    /** These are the two ways to keep a spreadsheet from dropping a code's leading zeros. */
    private static final Pattern GUARDED = Pattern.compile("^=\"(.*)\"$|^'(\\d+)$");

    private static final Pattern ROUNDED = Pattern.compile("\\d[.,]\\d+[eE]\\+\\d+");

    private final CodeListHeader header;
    private final Findings findings;
    private final Map<String, LongStream.Builder> lists = new LinkedHashMap<>();
    private final Map<String, String> names = new HashMap<>();
    private int targets;

    private CodeList(CodeListHeader header, Findings findings) {
        this.findings = findings;
        this.header = header;
    }

    /** The start is a copy of what the text begins with. */
    static GeocodeFile.Contents read(BufferedReader text, String start, GeocodeFile.Options options, Findings findings)
            throws IOException {
        CodeListHeader header = CodeListHeader.find(start, options);
        for (int i = 0; i < header.line(); i++) {
            text.readLine();
        }
        CodeList list = new CodeList(header, findings);
        for (CsvRecord row : CellFile.rows(header.separator(), text)) {
            List<String> fields = CodeListHeader.fields(row);
            if (list.isData(fields)) {
                findings.check("line " + (header.line() + row.getStartingLineNumber()), () -> list.add(fields));
            }
            if (findings.isFull()) {
                break;
            }
        }
        findings.refuseIfFaulty();
        if (list.lists.isEmpty()) {
            throw Refusal.invalid("body", "holds no geocode below its header");
        }
        List<GeocodeRow> rows = new ArrayList<>();
        list.lists.forEach((code, keys) ->
                rows.add(new GeocodeRow(code, list.names.get(code), List.of(), TargetSet.ofKeys(keys.build()))));
        Integer name = header.name();
        return new GeocodeFile.Contents(
                rows,
                "CSV",
                null,
                header.names().get(header.code()),
                name == null ? null : header.names().get(name),
                0,
                List.of(),
                findings);
    }

    private boolean isData(List<String> fields) {
        boolean blankOrComment = (fields.get(0).isEmpty() || fields.get(0).startsWith("#"))
                && fields.stream().skip(1).allMatch(String::isEmpty);
        return !blankOrComment && !fields.equals(header.names());
    }

    /** Returns the row's code. */
    private String add(List<String> fields) {
        String written = GUARDED.matcher(field(fields, header.code())).replaceFirst("$1$2");
        if (ROUNDED.matcher(written).matches()) {
            throw new IllegalArgumentException(
                    "a spreadsheet has rounded the code to " + written + "; format the column as text");
        }
        String code = Geocodes.checked(written);
        LongStream.Builder keys = lists.computeIfAbsent(code, key -> LongStream.builder());
        for (String target : targets(fields)) {
            keys.add(
                    AREA.matcher(target).matches()
                            ? TrackingArea.parse(target).key()
                            : CellId.parse(target).key());
            if (++targets > MAX_TARGETS || lists.size() > Features.MAX_FEATURES) {
                throw Features.tooLarge(
                        "holds more than " + Features.MAX_FEATURES + " geocodes or " + MAX_TARGETS + " cells");
            }
        }
        Integer name = header.name();
        if (name != null && !field(fields, name).isEmpty()) {
            names.computeIfAbsent(code, key -> GeocodeRow.oneLine(field(fields, name)));
        }
        return code;
    }

    /** A tracking area beside a cell only says where the cell is, and to take it too would widen the geocode. */
    private List<String> targets(List<String> fields) {
        List<String> cells = split(fields, header.cells());
        List<String> listed = new ArrayList<>(cells.isEmpty() ? split(fields, header.areas()) : cells);
        List<Integer> surplus = IntStream.range(header.width(), fields.size())
                .filter(i -> !fields.get(i).isEmpty())
                .boxed()
                .toList();
        if (header.endsWithTargets()) {
            listed.addAll(split(
                    fields,
                    surplus.stream().filter(i -> isTarget(fields.get(i))).toList()));
        } else if (hasMisplacedTarget(fields, !surplus.isEmpty())) {
            throw new IllegalArgumentException(
                    "has more values than the header has names; put quotes around several cells in one field");
        }
        if (IntStream.range(0, fields.size()).anyMatch(i -> isPassedOver(i, fields.get(i)))) {
            findings.notice(
                    "Some rows have values that may be cells outside the columns of cells. They were not used.");
        }
        if (listed.isEmpty()) {
            throw new IllegalArgumentException("names no cell or tracking area");
        }
        return listed;
    }

    /** Cells that are separated like fields, with no quotes around them, push on into the next columns. */
    private boolean hasMisplacedTarget(List<String> fields, boolean hasSurplus) {
        Integer name = header.name();
        return (name != null && isTarget(field(fields, name)))
                || (hasSurplus && fields.stream().filter(CodeList::isTarget).count() > 1);
    }

    private boolean isPassedOver(int position, String field) {
        if (position >= header.width()) {
            return !field.isEmpty() && !(header.endsWithTargets() && isTarget(field));
        }
        return position != header.code()
                && !header.cells().contains(position)
                && !header.areas().contains(position)
                && isTarget(field);
    }

    private static boolean isTarget(String field) {
        return TARGET.matcher(field).lookingAt();
    }

    private static List<String> split(List<String> fields, List<Integer> positions) {
        return positions.stream()
                .flatMap(position -> BETWEEN_TARGETS.splitAsStream(field(fields, position)))
                .filter(target -> !target.isEmpty())
                .toList();
    }

    private static String field(List<String> fields, int position) {
        return position < fields.size() ? fields.get(position) : "";
    }
}
