package org.cellbroadcast.cells;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/** The rows of a worksheet that are not blank, with each value as the text that a CSV file would hold. */
final class WorkbookRows implements Iterator<SheetRows.Row> {
    /** Excel shows 15 digits, so that the 25600.999999999996 of a formula is 25601 to its user. */
    private static final MathContext SHOWN = new MathContext(15);

    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*+\"|\\\\.|\\[(?![hH]+])[^]]*+]");
    private static final Pattern DATE_PARTS = Pattern.compile("(?i)[dyh]|mm");
    private static final int MAX_FORMAT_CHARS = 255;

    private final Iterator<Row> rows;
    private final boolean uncalculated;
    private final Map<String, Boolean> dateFormats = new HashMap<>();
    private SheetRows.@Nullable Row next;
    private int line;

    WorkbookRows(Iterator<Row> rows, boolean uncalculated) {
        this.uncalculated = uncalculated;
        this.rows = rows;
    }

    @Override
    public boolean hasNext() {
        while (next == null && Workbook.reading(rows::hasNext)) {
            Row row = rows.next();
            List<String> fields = new ArrayList<>(row.getCellCount());
            row.forEach(cell -> fields.add(cell == null ? "" : text(cell)));
            // A row need not state its number.
            line = Math.max(line + 1, row.getRowNum());
            SheetRows.Row read = new SheetRows.Row(line, fields, row.isHidden());
            next = read.isBlank() ? null : read;
        }
        return next != null;
    }

    @Override
    public SheetRows.Row next() {
        SheetRows.Row row = hasNext() ? next : null;
        if (row == null) {
            throw new NoSuchElementException();
        }
        next = null;
        return row;
    }

    private String text(Cell cell) {
        Object value = cell.getValue();
        if (cell.getFormula() != null && lacksResult(cell)) {
            return ColumnValues.UNUSABLE
                    + "a formula with no stored result; open the workbook in a spreadsheet and save it";
        }
        if (value instanceof BigDecimal number) {
            return number(number, requireNonNullElse(cell.getDataFormatString(), ""));
        }
        return value == null ? "" : value.toString();
    }

    /** Programs that write formulas without working them out store nothing, an empty result or 0 in its place. */
    private boolean lacksResult(Cell cell) {
        String stored = cell.getRawValue();
        return stored == null || (uncalculated && (stored.isEmpty() || stored.equals("0")));
    }

    private String number(BigDecimal stored, String format) {
        double value = stored.doubleValue();
        // A spreadsheet makes a date of 1-1 and a time of 100:1, and stores a number that would pass for an identity.
        if (!Double.isFinite(value) || dateFormats.computeIfAbsent(format, WorkbookRows::isDate)) {
            return ColumnValues.UNUSABLE + "a date or time; format the column as text, and enter the value again";
        }
        if (value == (long) value) {
            String digits = Long.toString((long) value);
            boolean padded = value >= 0 && (format.equals("00") || format.equals("000"));
            return padded ? "0".repeat(Math.max(0, format.length() - digits.length())) + digits : digits;
        }
        BigDecimal exact = BigDecimal.valueOf(value);
        BigDecimal shown = exact.round(SHOWN).stripTrailingZeros();
        return Numbers.unmistakable((shown.scale() <= 0 ? shown : exact).toPlainString());
    }

    private static boolean isDate(String format) {
        return format.length() <= MAX_FORMAT_CHARS
                && DATE_PARTS.matcher(LITERALS.matcher(format).replaceAll("")).find();
    }
}
