package org.cellbroadcast.cells;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.cellbroadcast.warning.Findings;

/** Counts the rows that load but may not be what their author meant, and makes one notice of each kind. */
final class Doubts {
    enum Kind {
        NO_POSITION("with no position (empty or 0,0)", "No polygon or circle will choose such a cell."),
        SHORT_RANGE(
                "with a range below " + CoverageReader.SHORT_RANGE_METRES + " m",
                "If the column is in kilometres, say so, as in ?columns=range:HEADER (km)."),
        LATITUDE_FIRST(
                "whose position was read as latitude, then longitude",
                "For the other order, give ?columns=lonLat:HEADER."),
        LOW_IDENTITY(
                "of LTE or NR with an identity as low as a local id",
                "If these are local ids, name the node's column, as in ?columns=enb:HEADER."),
        OTHER_NODE(
                "whose identity does not begin with the eNB or gNB id beside it", "The identity was taken as it is."),
        OTHER_GENERATION(
                "whose area came from the column of another generation", "The column of its own generation was blank."),
        CI_AS_SAC(
                "of UMTS whose cell identity was taken as the service area code",
                "An RNC is addressed by SAC, so add a column sac if the two differ."),
        HIDDEN("from rows that the workbook hides", "Delete the rows if they are not meant.");

        private final String which;
        private final String advice;

        Kind(String which, String advice) {
            this.which = which;
            this.advice = advice;
        }
    }

    private static final class Tally {
        final String first;
        int count;

        Tally(String first) {
            this.first = first;
        }
    }

    private final Map<Kind, Tally> tallies = new EnumMap<>(Kind.class);
    private final Set<Kind> ofRow = EnumSet.noneOf(Kind.class);

    void note(Kind kind) {
        ofRow.add(kind);
    }

    /** Counts what was noted, now that its row has given a new cell. */
    void keep(Supplier<String> place) {
        if (!ofRow.isEmpty()) {
            ofRow.forEach(kind -> tallies.computeIfAbsent(kind, key -> new Tally(place.get())).count++);
        }
    }

    void nextRow() {
        ofRow.clear();
    }

    void report(Findings findings) {
        tallies.forEach((kind, tally) -> findings.notice("The file has " + tally.count
                + (tally.count == 1 ? " cell " : " cells ") + kind.which + (tally.count == 1 ? ", on " : ", first on ")
                + tally.first + ". " + kind.advice));
    }
}
