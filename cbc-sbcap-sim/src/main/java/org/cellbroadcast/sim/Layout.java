package org.cellbroadcast.sim;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Coverage;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;

/**
 * A made-up network: each tracking area is a row of three-sector sites, 2 km apart, from 52°N 5°E southwards. Tracking
 * areas count from 1 and sites from 100. The first site of each row is also in emergency area 1.
 *
 * @param pools the names of the first radio's pools. Those of the others end in their generation, as in north-5g
 * @param radios what every site has
 */
public record Layout(Plmn plmn, List<String> pools, int areasPerPool, int sitesPerArea, List<Radio> radios) {
    private static final int MAX_CELLS = 300_000;
    private static final int SECTORS = 3;
    private static final int FIRST_SITE = 100;
    private static final int FIRST_NG_ENB = 500_000;
    private static final double ROW_DEGREES = 0.018;
    private static final double SITE_DEGREES = 0.029;
    private static final double RANGE_METERS = 1500;

    public enum Radio {
        LTE(Technology.LTE, "-4g"),
        NR(Technology.NR, "-5g"),
        /** LTE cells behind the 5G core. */
        NG_ENB(Technology.LTE, "-5g"),
        GSM(Technology.GSM, "-2g"),
        UMTS(Technology.UMTS, "-3g");

        private final Technology technology;
        private final String suffix;

        Radio(Technology technology, String suffix) {
            this.technology = technology;
            this.suffix = suffix;
        }
    }

    public Layout {
        pools.forEach(Route::checkedName);
        if (radios.isEmpty() || Set.copyOf(radios).size() < radios.size()) {
            throw new IllegalArgumentException("name each radio once");
        }
        long areas = (long) pools.size() * areasPerPool;
        if (areas < 1
                || areas > 5000
                || sitesPerArea < 1
                || sitesPerArea > 5000
                || areas * sitesPerArea * SECTORS * radios.size() > MAX_CELLS) {
            throw new IllegalArgumentException(
                    "a simulated network has 1 to 5,000 tracking areas of 1 to 5,000 sites, and at most 300,000 cells");
        }
    }

    /** With LTE alone. */
    public Layout(Plmn plmn, List<String> pools, int areasPerPool, int sitesPerArea) {
        this(plmn, pools, areasPerPool, sitesPerArea, List.of(Radio.LTE));
    }

    /** Two pools, four tracking areas, 120 LTE cells. */
    public static Layout sample(Plmn plmn) {
        return new Layout(plmn, List.of("north", "south"), 2, 10);
    }

    public Layout with(Radio... others) {
        return new Layout(plmn, pools, areasPerPool, sitesPerArea, List.of(others));
    }

    String poolOf(String pool, Radio radio) {
        return radio.suffix.equals(radios.get(0).suffix) ? pool : pool + radio.suffix;
    }

    public List<Cell> cells() {
        return radios.stream().flatMap(radio -> cells(radio).stream()).toList();
    }

    private List<Cell> cells(Radio radio) {
        List<Cell> cells = new ArrayList<>();
        for (int row = 0; row < pools.size() * areasPerPool; row++) {
            Route route = new Route(
                    TrackingArea.of(radio.technology, plmn, row + 1L), poolOf(pools.get(row / areasPerPool), radio));
            for (int site = 0; site < sitesPerArea; site++) {
                long number = FIRST_SITE + (long) row * sitesPerArea + site;
                Position mast = new Position(rounded(52 - row * ROW_DEGREES), rounded(5 + site * SITE_DEGREES));
                List<EmergencyArea> emergencyAreas = site == 0 ? List.of(new EmergencyArea(1)) : List.of();
                for (int sector = 0; sector < SECTORS; sector++) {
                    Coverage coverage = new Coverage(mast, RANGE_METERS, sector * 120.0, 120, null);
                    cells.add(new Cell(id(radio, row + 1, number, sector + 1), route, coverage, emergencyAreas, null));
                }
            }
        }
        return cells;
    }

    private CellId id(Radio radio, int area, long site, int sector) {
        return switch (radio) {
            case LTE -> CellId.lte(plmn, site << 8 | sector);
            case NR -> CellId.nr(plmn, site << 14 | sector);
            case NG_ENB -> CellId.lte(plmn, (FIRST_NG_ENB + site) << 8 | sector);
            case GSM, UMTS -> CellId.of(radio.technology, plmn, area, site % 6000 * 10 + sector);
        };
    }

    /** The inventory, as a CBC imports it. */
    public String csv() {
        StringBuilder csv =
                new StringBuilder("radio,mcc,mnc,area,cell,lat,lon,range,azimuth,beamwidth,pool,emergencyArea\n");
        for (Cell cell : cells()) {
            Coverage coverage = requireNonNull(cell.coverage());
            csv.append(String.format(
                    Locale.ROOT,
                    "%s,%s,%s,%d,%d,%.3f,%.3f,%.0f,%.0f,%.0f,%s,%s\n",
                    cell.id().technology(),
                    plmn.mcc(),
                    plmn.mnc(),
                    requireNonNull(cell.route().trackingArea()).code(),
                    cell.id().number(),
                    coverage.position().lat(),
                    coverage.position().lon(),
                    coverage.rangeMeters(),
                    coverage.azimuth(),
                    coverage.beamwidth(),
                    cell.route().pool(),
                    cell.emergencyAreas().isEmpty()
                            ? ""
                            : cell.emergencyAreas().get(0).id()));
        }
        return csv.toString();
    }

    private static double rounded(double degrees) {
        return Math.rint(degrees * 1000) / 1000;
    }
}
