package org.cellbroadcast.cells;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.cellbroadcast.cells.Header.Source;
import org.cellbroadcast.cells.RowFault.Cause;
import org.jspecify.annotations.Nullable;

/** The values of a sheet's present row, by column. It remembers which columns a value was ever taken from. */
final class RowValues {
    /** A value that is not blank. A default has no source. */
    record Value(Column column, String text, @Nullable Source source) {
        Unit unit() {
            return source == null ? Unit.UNSTATED : source.unit();
        }

        String header() {
            return source == null ? column.title : source.name();
        }

        boolean mapped() {
            return source != null && source.mapped();
        }

        <T> T parse(BiFunction<String, Unit, T> parser) {
            try {
                return parser.apply(text, unit());
            } catch (IllegalArgumentException e) {
                throw RowFault.of(e, column);
            }
        }
    }

    private final Header header;
    private final Map<Column, String> defaults;
    private final Set<Source> taken = Collections.newSetFromMap(new IdentityHashMap<>());
    private List<String> row = List.of();

    RowValues(Header header, Map<Column, String> defaults) {
        this.header = header;
        this.defaults = defaults;
    }

    void moveTo(List<String> fields) {
        row = fields;
    }

    boolean has(Column column) {
        return header.has(column);
    }

    /** What the row itself holds. */
    @Nullable
    Value find(Column column) {
        Value found = null;
        List<Source> sources = header.of(column);
        for (int i = 0; i < sources.size(); i++) {
            Source source = sources.get(i);
            String text = ColumnValues.clean(row, source.position(), column);
            if (text.startsWith(ColumnValues.UNUSABLE)) {
                throw new RowFault(Cause.UNREADABLE, column, source.name() + " holds " + text.substring(1));
            }
            if (found != null && !text.isEmpty() && !text.equals(found.text())) {
                throw new RowFault(
                        Cause.CONFLICTING,
                        column,
                        "two columns give different values, " + found.header() + " and " + source.name()
                                + "; name the one that is meant, as in ?columns=" + column.title + ":#"
                                + (source.position() + 1));
            }
            found = found == null && !text.isEmpty() ? new Value(column, text, source) : found;
        }
        return found;
    }

    /** The value of the first of these columns that has one. */
    @Nullable
    Value first(List<Column> columns) {
        for (Column column : columns) {
            Value value = find(column);
            if (value != null) {
                return value;
            }
        }
        return null;
    }

    @Nullable
    Value byDefault(Column column) {
        String text = defaults.getOrDefault(column, "");
        return text.isEmpty() ? null : new Value(column, text, null);
    }

    <T> T take(Value value, BiFunction<String, Unit, T> parser) {
        take(value);
        return value.parse(parser);
    }

    void take(Value value) {
        if (value.source() != null) {
            taken.add(value.source());
        }
    }

    <T> @Nullable T optional(Column column, BiFunction<String, Unit, @Nullable T> parser) {
        Value own = find(column);
        Value value = own == null ? byDefault(column) : own;
        return value == null ? null : take(value, parser);
    }

    <T> T required(Column column, BiFunction<String, Unit, T> parser) {
        Value own = find(column);
        Value value = own == null ? byDefault(column) : own;
        if (value == null) {
            throw new RowFault(Cause.MISSING, column, "missing");
        }
        return take(value, parser);
    }

    /** The columns that gave a value, and those of our own format that would have, had they not been blank. */
    Stream<Source> taken() {
        return header.all()
                .filter(source -> taken.contains(source)
                        || (Column.EXPORTED.contains(source.column())
                                && source.column() != Column.AREA
                                && source.column() != Column.CELL));
    }
}
