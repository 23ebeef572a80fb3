package org.cellbroadcast.cells;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.text.ZipUpload;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.web.ApiException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.http.HttpStatus;

/** Chooses the sheets of an .xlsx workbook (ECMA-376) that hold the inventory, and has them read. */
final class Workbook {
    private static final String EVERY_SHEET = "*";

    /**
     * A sheet that has a header. Its rows are not held, since a workbook may have hundreds of sheets.
     *
     * @param radio the technology that the sheet is named after
     */
    private record Found(Sheet part, @Nullable Technology radio, boolean complete) {}

    private final CellFile.Hints hints;
    private final boolean uncalculated;
    private List<String> likeliestHeader = List.of();

    private Workbook(CellFile.Hints hints, boolean uncalculated) {
        this.hints = hints;
        this.uncalculated = uncalculated;
    }

    static void read(ZipUpload zip, CellFile.Hints hints, CellCollector cells) throws IOException {
        WorkbookLimits.Traits traits = reading(() -> WorkbookLimits.check(zip));
        ReadingOptions options = new ReadingOptions(traits.styled(), true);
        try (ReadableWorkbook book =
                reading(() -> new ReadableWorkbook(zip.file().toFile(), options))) {
            new Workbook(hints, traits.uncalculated()).read(book.getSheets().toList(), cells);
        }
    }

    /** The library answers a damaged file with whatever exception its code runs into. */
    static <T> T reading(Callable<T> step) {
        try {
            return step.call();
        } catch (ApiException limit) {
            throw limit;
        } catch (Exception e) {
            String reason = NestedExceptionUtils.getMostSpecificCause(e).getMessage();
            throw new ApiException(
                    HttpStatus.BAD_REQUEST,
                    "body",
                    "cannot be read as a workbook: " + Header.printable(requireNonNullElse(reason, "it is damaged"))
                            + "; save it again as a plain Excel workbook (.xlsx), or as CSV");
        }
    }

    private void read(List<Sheet> all, CellCollector cells) {
        List<Found> found = new ArrayList<>();
        for (Sheet part : asked(all)) {
            SheetRows sheet = open(part);
            if (sheet != null) {
                Technology radio = radioOf(part.getName());
                found.add(new Found(
                        part,
                        radio,
                        header(sheet).isComplete(defaults(radio, false).keySet())));
            } else if (hints.sheet() != null && !EVERY_SHEET.equals(hints.sheet())) {
                throw SheetRows.noHeader(likeliestHeader);
            }
        }
        List<Found> chosen = choose(found);
        for (Found one : chosen) {
            SheetRows sheet = Objects.requireNonNull(open(one.part()));
            cells.read(sheet, header(sheet), defaults(one.radio(), chosen.size() > 1));
        }
        List<String> others = all.stream()
                .filter(part -> chosen.stream().noneMatch(one -> one.part().getIndex() == part.getIndex()))
                .map(Workbook::name)
                .toList();
        if (!others.isEmpty()) {
            cells.notice("These sheets are not used: " + Header.list(others) + ".");
        }
    }

    /** No sheet's name may hold a slash or a star, so these can stand between names and for all of them. */
    private List<Sheet> asked(List<Sheet> all) {
        String asked = hints.sheet();
        if (asked == null || asked.equals(EVERY_SHEET)) {
            return all.stream()
                    .filter(part -> part.getVisibility() == SheetVisibility.VISIBLE)
                    .toList();
        }
        return Stream.of(asked.split("/"))
                .map(name -> all.stream()
                        .filter(part -> name(part).strip().equalsIgnoreCase(name.strip()))
                        .findFirst()
                        .orElseThrow(() -> Refusal.invalid(
                                "sheet",
                                "the workbook has no sheet " + name + "; it has "
                                        + Header.list(
                                                all.stream().map(Workbook::name).toList()))))
                .distinct()
                .toList();
    }

    /** A second list of cells may be the rest of the network, or last year's, and only the importer knows which. */
    private List<Found> choose(List<Found> found) {
        if (found.isEmpty()) {
            throw SheetRows.noHeader(likeliestHeader);
        }
        List<Found> lists = found.stream()
                .filter(one -> one.complete() || one.radio() != null)
                .toList();
        if (hints.sheet() != null) {
            return found;
        }
        long radios = lists.stream()
                .map(Found::radio)
                .filter(Objects::nonNull)
                .distinct()
                .count();
        if (lists.size() > 1 && radios < lists.size()) {
            List<String> names = lists.stream().map(one -> name(one.part())).toList();
            throw Refusal.invalid(
                    "sheet",
                    "several sheets list cells: " + Header.list(names) + "; name one, as in ?sheet="
                            + Header.printable(names.get(0)) + ", or give ?sheet=* for all");
        }
        return lists.isEmpty() ? found.subList(0, 1) : lists;
    }

    /** One default cannot be meant for the sheets of several technologies, so there each sheet's name counts for more. */
    private Map<Column, String> defaults(@Nullable Technology radio, boolean oneOfSeveral) {
        Map<Column, String> defaults = new EnumMap<>(Column.class);
        defaults.putAll(hints.defaults());
        if (radio != null && (oneOfSeveral || !defaults.containsKey(Column.RADIO))) {
            defaults.put(Column.RADIO, radio.name());
        }
        return defaults;
    }

    private Header header(SheetRows sheet) {
        return new Header(sheet.header(), hints.mapping(), sheet.firstValues());
    }

    /** Nothing if the sheet has no header. Closing the workbook closes the sheet. */
    private @Nullable SheetRows open(Sheet part) {
        Iterator<SheetRows.Row> rows =
                new WorkbookRows(reading(() -> part.openStream().iterator()), uncalculated);
        List<SheetRows.Row> top = new ArrayList<>();
        int best = -1;
        int most = 0;
        int widest = 0;
        while (top.size() < SheetRows.HEADER_WITHIN_LINES && rows.hasNext()) {
            top.add(rows.next());
            int last = top.size() - 1;
            int score = Header.score(top.get(last).fields(), hints.mapping());
            best = score > most ? last : best;
            most = Math.max(most, score);
            widest = filled(top.get(last)) > filled(top.get(widest)) ? last : widest;
        }
        if (top.isEmpty()) {
            return null;
        }
        List<String> header = top.get(best < 0 ? widest : best).fields();
        if (best < 0 && !hints.mapping().numbersTheCell()) {
            likeliestHeader = header.size() > likeliestHeader.size() ? header : likeliestHeader;
            return null;
        }
        boolean headless = best < 0 && SheetRows.isData(header);
        return SheetRows.of(
                name(part),
                null,
                headless ? header.stream().map(value -> "").toList() : header,
                top.subList(headless ? widest : (best < 0 ? widest : best) + 1, top.size()),
                rows);
    }

    private static long filled(SheetRows.Row row) {
        return row.fields().stream().filter(field -> !field.isBlank()).count();
    }

    private static String name(Sheet part) {
        return requireNonNullElse(part.getName(), "");
    }

    private static @Nullable Technology radioOf(@Nullable String sheetName) {
        try {
            return Radios.technology(requireNonNullElse(sheetName, ""));
        } catch (IllegalArgumentException otherName) {
            return null;
        }
    }
}
