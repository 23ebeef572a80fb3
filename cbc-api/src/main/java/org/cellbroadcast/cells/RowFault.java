package org.cellbroadcast.cells;

import org.jspecify.annotations.Nullable;

/** Why a row of an inventory cannot be used. It has no stack trace, since a file may cause millions. */
final class RowFault extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    enum Cause {
        MISSING,
        UNREADABLE,
        OUT_OF_RANGE,
        AMBIGUOUS,
        UNMARKED_HEX,
        CONFLICTING,
        DUPLICATE,
        TOO_MANY_VALUES
    }

    final Cause kind;
    final @Nullable Column column;

    RowFault(Cause kind, String message) {
        this(kind, null, message);
    }

    RowFault(Cause kind, @Nullable Column column, String message) {
        super(column == null ? message : column.family().title + ": " + message);
        this.kind = kind;
        this.column = column == null ? null : column.family();
    }

    /** Gives the objection of a parser, or of a value's constructor, its column. */
    static RowFault of(IllegalArgumentException objection, @Nullable Column column) {
        String message = String.valueOf(objection.getMessage());
        if (objection instanceof RowFault fault) {
            return fault.column != null ? fault : new RowFault(fault.kind, column, message);
        }
        boolean bounds = message.contains(" is outside ") || message.contains(" is not above ");
        return new RowFault(bounds ? Cause.OUT_OF_RANGE : Cause.UNREADABLE, column, message);
    }

    @Override
    public synchronized Throwable fillInStackTrace() {
        return this;
    }
}
