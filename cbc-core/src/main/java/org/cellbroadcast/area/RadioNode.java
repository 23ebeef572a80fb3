package org.cellbroadcast.area;

/** An eNB or gNB. Its id is the leftmost {@code bits} of the identity of each of its cells (TS 36.413 9.2.1.37). */
public record RadioNode(Technology technology, Plmn plmn, long id, int bits) {
    private static final int MACRO_ENB_BITS = 20;

    public RadioNode {
        if (bits < 1 || bits > technology.cellBits) {
            throw new IllegalArgumentException("a node id of " + bits + " bits does not fit " + technology);
        }
        Keys.checked("node id", id, bits);
    }

    /** The eNB of an LTE cell, taken to be a macro eNB, as nearly all are. */
    public static RadioNode macroEnbOf(CellId cell) {
        return of(cell, MACRO_ENB_BITS);
    }

    /** The node of an LTE or NR cell, given the length of its id. */
    public static RadioNode of(CellId cell, int bits) {
        return new RadioNode(
                cell.technology(), cell.plmn(), cell.number() >> (cell.technology().cellBits - bits), bits);
    }

    public long firstCellKey() {
        return Keys.pack(Keys.CELL, technology, plmn, id << (technology.cellBits - bits));
    }

    public long lastCellKey() {
        return firstCellKey() + (1L << (technology.cellBits - bits)) - 1;
    }

    @Override
    public String toString() {
        return (technology == Technology.NR ? "gNB " : "eNB ") + plmn + "-" + id;
    }
}
