package org.cellbroadcast.cells;

import java.util.HashSet;
import java.util.Set;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.Coverage;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.Outline;
import org.cellbroadcast.cells.boundaries.Features;

/** Reckons the heap that the cells of a file take, since a row's outline or areas can outweigh a thousand plain rows. */
final class CellHeap {
    private static final int BYTES_PER_CELL = 300;
    private static final int BYTES_PER_TEXT = 48;
    private static final int BYTES_PER_RING = 300;
    private static final int BYTES_PER_POINT = 48;
    private static final int BYTES_PER_MEMBERSHIP = 48;
    /** Each route and each emergency area has a set of cells of its own. */
    private static final int BYTES_PER_GROUP = 700;

    private final long limit;
    private final Set<Record> groups = new HashSet<>();
    private long bytes;

    CellHeap(long limit) {
        this.limit = limit;
    }

    /** Refuses the file once its cells pass the limit. */
    void add(Cell cell) {
        String name = cell.name();
        Coverage coverage = cell.coverage();
        Outline outline = coverage == null ? null : coverage.outline();
        bytes += BYTES_PER_CELL + ofGroup(cell.route());
        if (name != null) {
            bytes += BYTES_PER_TEXT + 2L * name.length();
        }
        if (outline != null) {
            bytes += ofOutline(outline.toString());
        }
        for (EmergencyArea area : cell.emergencyAreas()) {
            bytes += BYTES_PER_MEMBERSHIP + ofGroup(area);
        }
        if (bytes > limit) {
            throw Features.tooLarge("holds more than fits this server's heap; simplify the outlines, or raise -Xmx");
        }
    }

    private int ofGroup(Record group) {
        return groups.add(group) ? BYTES_PER_GROUP : 0;
    }

    private static long ofOutline(String wkt) {
        return wkt.length()
                + wkt.chars()
                        .mapToLong(c -> c == ',' ? BYTES_PER_POINT : c == '(' ? BYTES_PER_RING : 0)
                        .sum();
    }
}
