package org.cellbroadcast.cells;

import java.util.ArrayList;
import java.util.List;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.cells.RowFault.Cause;
import org.cellbroadcast.cells.RowValues.Value;
import org.jspecify.annotations.Nullable;

/**
 * Finds the CI, SAC, ECI or NCI of a row. A file gives it whole, or as a node's id and a local id, and "cell id" is the
 * header of both the whole and the local one. So the values decide, and where they cannot, the row is refused.
 */
final class CellNumbers {
    /** An ECI is 20 bits of macro eNB id and 8 of cell (TS 36.413 9.2.1.37, 9.2.1.38). */
    private static final int LTE_LOCAL_BITS = 8;
    /** An NCI has 36 bits, of which 22 to 32 are the gNB id (TS 38.413 9.3.1.6, 9.3.1.7). */
    private static final int NCI_BITS = 36;

    private static final int SHORTEST_GNB_ID = 22;
    private static final int LONGEST_GNB_ID = 32;
    /** A UTRAN cell identity is the RNC id and 16 bits of C-Id (TS 25.401 6.1.5). */
    private static final int CI_BITS = 16;
    /** Below this, a number may be that of a sector. */
    private static final int LOW = 256;

    private static final List<Column> GENERAL = List.of(Column.CELL, Column.CELL_ID, Column.CI);
    private static final List<Column> LAST_RESORT =
            List.of(Column.ECI, Column.NCI, Column.SAC, Column.CGI, Column.LOCAL_CELL, Column.SECTOR);

    private final RowValues row;
    private final Networks networks;
    private final Doubts doubts;

    CellNumbers(RowValues row, Networks networks, Doubts doubts) {
        this.row = row;
        this.networks = networks;
        this.doubts = doubts;
    }

    /** @param lac counts in GSM and UMTS only */
    long read(Technology technology, Plmn plmn, long lac) {
        Value own = row.find(
                switch (technology) {
                    case GSM -> Column.CI;
                    case UMTS -> Column.SAC;
                    case LTE -> Column.ECI;
                    case NR -> Column.NCI;
                });
        if (technology == Technology.GSM || technology == Technology.UMTS) {
            return inLocationArea(own != null ? own : agreed(candidates(false), plmn), technology, plmn, lac);
        }
        Column nodeColumn = technology == Technology.LTE ? Column.ENB : Column.GNB;
        Value node = row.find(nodeColumn);
        if (node != null && ColumnValues.isName(node.text(), node.unit())) {
            node = null;
        }
        if (own != null) {
            return specific(own, node, nodeColumn, plmn);
        }
        return node == null ? withoutNode(nodeColumn, plmn) : withNode(node, plmn);
    }

    /** The values that may be the cell's, the likeliest first. */
    private List<Value> candidates(boolean withLocal) {
        List<Value> values = new ArrayList<>(2);
        for (Column column : GENERAL) {
            addTo(values, row.find(column));
        }
        addTo(values, withLocal ? row.find(Column.LOCAL_CELL) : null);
        addTo(values, values.isEmpty() ? row.first(LAST_RESORT) : null);
        if (values.isEmpty()) {
            throw new RowFault(Cause.MISSING, Column.CELL, "missing");
        }
        return values;
    }

    private static void addTo(List<Value> values, @Nullable Value value) {
        if (value != null) {
            values.add(value);
        }
    }

    /** Our own column "cell" is taken alone unless it looks like a sector's number. Any others have to agree. */
    private Value agreed(List<Value> values, Plmn plmn) {
        Value first = values.get(0);
        for (Value other : values.subList(1, values.size())) {
            WrittenIdentity identity = parse(first, plmn);
            if (first.column() == Column.CELL && identity.prefix() == null && identity.number() >= LOW) {
                break;
            }
            if (!identity.equals(parse(other, plmn))) {
                throw rivals(first, other);
            }
        }
        return first;
    }

    private long inLocationArea(Value value, Technology technology, Plmn plmn, long lac) {
        if (isLocal(value)) {
            throw new RowFault(
                    Cause.MISSING,
                    Column.CELL,
                    "missing; if " + value.header() + " is the whole identity, give ?columns=cell:" + value.header());
        }
        row.take(value);
        WrittenIdentity identity = parse(value, plmn);
        long number = identity.number();
        Long prefix = identity.prefix();
        boolean utranCell = technology == Technology.UMTS && value.column() != Column.SAC;
        if (utranCell && (value.column() != Column.CELL || prefix != null || number >> CI_BITS != 0)) {
            doubts.note(Doubts.Kind.CI_AS_SAC);
        }
        if (prefix == null ? number >> CI_BITS == 0 : prefix == lac) {
            return number;
        }
        Value rnc = utranCell ? row.find(Column.RNC) : null;
        if (rnc != null && row.take(rnc, Numbers::whole) == (prefix == null ? number >> CI_BITS : prefix)) {
            return prefix == null ? number % (1 << CI_BITS) : number;
        }
        if (prefix == null) {
            return number;
        }
        throw new RowFault(
                Cause.AMBIGUOUS,
                Column.CELL,
                "'" + value.text() + "' does not begin with the row's LAC" + (utranCell ? " or RNC id" : "")
                        + ", and may be a site and its sector; give the " + (utranCell ? "SAC" : "CI") + " alone");
    }

    /** A column that is named ECI or NCI holds the whole identity, whatever stands beside it. */
    private long specific(Value value, @Nullable Value node, Column nodeColumn, Plmn plmn) {
        row.take(value);
        WrittenIdentity identity = parse(value, plmn);
        if (identity.prefix() != null) {
            return joined(nodeColumn, identity.prefix(), identity.number());
        }
        long number = identity.number();
        if (value.mapped() || node == null || !Numbers.isDigits(node.text())) {
            return number;
        }
        if (!begins(number, node.parse(Numbers::whole), nodeColumn)) {
            if (mayBeLocal(number, nodeColumn)) {
                throw new RowFault(
                        Cause.CONFLICTING,
                        Column.CELL,
                        number + " is no cell of " + node.header() + " " + node.text()
                                + "; if it is a local id, give ?columns=localCell:" + value.header());
            }
            doubts.note(Doubts.Kind.OTHER_NODE);
        }
        return number;
    }

    private long withoutNode(Column nodeColumn, Plmn plmn) {
        Value value = agreed(candidates(false), plmn);
        WrittenIdentity identity = parse(value, plmn);
        if (identity.prefix() == null && (mayBeLocal(identity.number(), nodeColumn) || isLocal(value))) {
            for (Column column : List.of(Column.CGI, Column.LOCAL_CELL, Column.SECTOR)) {
                Value fuller = row.find(column);
                if (fuller != null && WrittenIdentity.hasParts(fuller.text())) {
                    return specific(fuller, null, nodeColumn, plmn);
                }
            }
            refuseIfLocal(value, nodeColumn);
            doubts.note(Doubts.Kind.LOW_IDENTITY);
        }
        row.take(value);
        return identity.prefix() == null ? identity.number() : joined(nodeColumn, identity.prefix(), identity.number());
    }

    private void refuseIfLocal(Value value, Column nodeColumn) {
        String whole = (nodeColumn == Column.ENB ? Column.ECI : Column.NCI).title + ":" + value.header();
        if (isLocal(value) || row.has(nodeColumn)) {
            throw new RowFault(
                    Cause.MISSING,
                    nodeColumn,
                    "missing or no number, and " + value.header() + " " + value.text()
                            + " is a local id; give ?columns=" + nodeColumn.title + ":HEADER, or " + whole
                            + " if it is the whole identity");
        }
        Value site = row.first(List.of(Column.ENB, Column.GNB, Column.SITE));
        if (site == null || value.mapped()) {
            return;
        }
        // Our own column "cell" is whole by its definition, so a mere site beside it is no reason to refuse.
        if (site.column() != Column.SITE || (value.column() != Column.CELL && Numbers.isDigits(site.text()))) {
            throw new RowFault(
                    Cause.AMBIGUOUS,
                    Column.CELL,
                    value.text() + " may be a local id beside " + site.header() + "; give ?columns=" + nodeColumn.title
                            + ":" + site.header() + " if that is the node's id, or " + whole
                            + " if it is the whole identity");
        }
    }

    private long withNode(Value node, Plmn plmn) {
        Column nodeColumn = node.column();
        long nodeId = row.take(node, Numbers::whole);
        List<Value> values = candidates(true);
        Value local = null;
        Value rival = null;
        for (Value value : values) {
            WrittenIdentity identity = parse(value, plmn);
            long number = identity.number();
            Long prefix = identity.prefix();
            if (prefix != null ? prefix == nodeId : isWhole(number, nodeId, nodeColumn)) {
                row.take(value);
                return prefix == null ? number : joined(nodeColumn, nodeId, number);
            }
            if (prefix == null && number >> localBits(nodeColumn) == 0) {
                rival = local != null && parse(local, plmn).number() != number ? value : rival;
                local = local == null ? value : local;
            }
        }
        if (local == null) {
            Value first = values.get(0);
            throw new RowFault(
                    Cause.CONFLICTING,
                    Column.CELL,
                    first.text() + " is neither a local id nor a cell of " + node.header() + " " + node.text()
                            + "; if it is the whole identity, give ?columns=" + nodeColumn.title
                            + ": to pass over the node, or else name the local id with localCell:HEADER");
        }
        if (rival != null) {
            throw rivals(local, rival);
        }
        row.take(local);
        return joined(nodeColumn, nodeId, parse(local, plmn).number());
    }

    /** Without the gNB id's length, only a number that is too long for any local id is known to be whole. */
    private boolean isWhole(long number, long nodeId, Column nodeColumn) {
        boolean lengthKnown = nodeColumn == Column.ENB || gnbIdLength() != null;
        return (lengthKnown || !mayBeLocal(number, nodeColumn)) && begins(number, nodeId, nodeColumn);
    }

    private boolean begins(long number, long nodeId, Column nodeColumn) {
        if (nodeColumn == Column.ENB || gnbIdLength() != null) {
            return number >> localBits(nodeColumn) == nodeId;
        }
        for (int length = SHORTEST_GNB_ID; length <= LONGEST_GNB_ID; length++) {
            if (number >> (NCI_BITS - length) == nodeId) {
                return true;
            }
        }
        return false;
    }

    private long joined(Column nodeColumn, long nodeId, long local) {
        int bits = localBits(nodeColumn);
        int nodeBits = nodeColumn == Column.ENB ? 20 : NCI_BITS - bits;
        if (nodeId >> nodeBits != 0) {
            throw new RowFault(Cause.OUT_OF_RANGE, nodeColumn, nodeId + " is outside 0-" + ((1L << nodeBits) - 1));
        }
        if (local >> bits != 0) {
            throw new RowFault(
                    Cause.OUT_OF_RANGE, Column.CELL, "local id " + local + " is outside 0-" + ((1L << bits) - 1));
        }
        return (nodeId << bits) | local;
    }

    private int localBits(Column nodeColumn) {
        if (nodeColumn == Column.ENB) {
            return LTE_LOCAL_BITS;
        }
        Integer length = gnbIdLength();
        if (length == null) {
            throw new RowFault(
                    Cause.MISSING,
                    Column.GNB_ID_LENGTH,
                    "missing; a gNB id has 22 to 32 bits, so add the column, or give ?gnbIdLength= for all rows");
        }
        return NCI_BITS - length;
    }

    private @Nullable Integer gnbIdLength() {
        return row.optional(Column.GNB_ID_LENGTH, (text, unit) -> gnbIdLength(text));
    }

    static int gnbIdLength(String text) {
        long length = Numbers.whole(text, Unit.DECIMAL);
        if (length < SHORTEST_GNB_ID || length > LONGEST_GNB_ID) {
            throw new IllegalArgumentException(length + " is outside " + SHORTEST_GNB_ID + "-" + LONGEST_GNB_ID);
        }
        return (int) length;
    }

    private WrittenIdentity parse(Value value, Plmn plmn) {
        WrittenIdentity identity = value.parse(WrittenIdentity::parse);
        Networks.Written network = identity.network();
        if (network != null && !networks.of(network.mcc(), network.mnc()).equals(plmn)) {
            throw new RowFault(Cause.CONFLICTING, Column.CELL, "'" + value.text() + "' is no cell of network " + plmn);
        }
        if (value.column() == Column.CGI && network == null && beginsWith(value.text(), plmn)) {
            throw new RowFault(
                    Cause.AMBIGUOUS,
                    Column.CELL,
                    "'" + value.text() + "' may begin with its network; write it with dashes, as in " + plmn
                            + "-25601, or give ?columns=cell:" + value.header() + " if it does not");
        }
        return identity;
    }

    private static boolean beginsWith(String text, Plmn plmn) {
        return text.matches("(0x)?0*" + Integer.parseInt(plmn.mcc()) + "0?" + plmn.mnc() + ".+");
    }

    private static boolean mayBeLocal(long number, Column nodeColumn) {
        return number >> (nodeColumn == Column.ENB ? LTE_LOCAL_BITS : NCI_BITS - SHORTEST_GNB_ID) == 0;
    }

    private static boolean isLocal(Value value) {
        return value.column() == Column.LOCAL_CELL || value.column() == Column.SECTOR;
    }

    private static RowFault rivals(Value one, Value other) {
        return new RowFault(
                Cause.AMBIGUOUS,
                Column.CELL,
                "two columns give different values; give ?columns=cell:" + one.header() + " or cell:" + other.header());
    }
}
