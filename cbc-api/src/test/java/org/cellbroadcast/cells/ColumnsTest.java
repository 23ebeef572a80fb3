package org.cellbroadcast.cells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.cellbroadcast.cells.Inventories.LTE;
import static org.cellbroadcast.cells.Inventories.columns;
import static org.cellbroadcast.cells.Inventories.onlyCell;
import static org.cellbroadcast.cells.Inventories.onlyProblem;
import static org.cellbroadcast.cells.Inventories.read;

import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.Coverage;
import org.cellbroadcast.area.Position;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnsTest {
    private static final Position MAST = new Position(50, 10);

    @Test
    void aTacCountsForMoreThanARegionAndTheAnswerSaysSo() {
        CellFile.Contents contents = read("Area,MCC,MNC,TAC,ECI\n2,001,01,7,25601\n", "radio=lte");

        assertThat(onlyCell(contents).route().trackingArea()).hasToString("lte-ta:001-01-7");
        assertThat(columns(contents)).isEqualTo("mcc=MCC, mnc=MNC, area=TAC, cell=ECI");
        assertThat(contents.findings().notices()).contains("These columns are not used: Area.");
        assertThat(onlyProblem(read("Area,MCC,MNC,TAC,ECI\n2,001,01,,25601\n", "radio=lte")))
                .contains("?columns=area:Area");
    }

    @Test
    void eachGenerationTakesItsOwnColumns() {
        CellFile.Contents contents = read("""
                RAT,PLMN,LAC,TAC,NR TAC,CI,SAC,ECI,NCI
                GSM 900,00101,1,2,3,4,5,600,700
                WCDMA,001/01,1,2,3,4,5,600,700
                FDD-LTE,001-01,1,2,3,4,5,600,700
                5G NR,001 01,1,2,3,4,5,600,700
                """, "");

        assertThat(contents.cells())
                .extracting(
                        cell -> cell.id() + " " + cell.route().trackingArea().code())
                .containsExactly("gsm:001-01-1-4 1", "umts:001-01-1-5 1", "lte:001-01-600 2", "nr:001-01-700 3");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            nominal_radius_m,azimuth_deg,beamwidth_deg             | 5000,90,65
            Cell Radius [km],Azimuth (°),Horizontal Beamwidth (°)  | 5,90°,65 deg
            rangeKm,antenna_azimuth,HBW                            | 5.000,90,65
            Max range in metres,Direction,beam_width               | 5 km,90,65
            range,range_km,azimuth,beamwidth,Vertical Beamwidth    | 5000,9,90,65,7
            """)
    void unitsInNames(String header, String row) {
        assertThat(coverage("lat,lon," + header, "50.0,10.0," + row, ""))
                .isEqualTo(new Coverage(MAST, 5000, 90.0, 65, null));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Site Latitude,Site Longitude               | 50°00'00''N,10º 00' E
            site_lat,site_lon,cell_lat,cell_lon        | 1,2,50,10
            Decimal Latitude,LON_WGS84                 | 50,10
            X,Y                                        | 10,50
            lat,lat_dir,lon,lon_dir                    | 50,N,10,E
            Coordinates                                | "50.0, 10.0"
            Long/Lat                                   | 10.0 50.0
            WKT                                        | POINT (10 50)
            geometry                                   | POINT (10 50)
            lat,lon,location,direction,geometry        | 50,10,Main St 1,uplink,round
            lat,lon,azimuth,beamwidth                  | 50,10,OMNI,0
            """)
    void positions(String header, String row) {
        assertThat(coverage(header, row, "")).isEqualTo(new Coverage(MAST, 0, null, 360, null));
    }

    @Test
    void aColumnForTheHemisphereGivesTheSign() {
        assertThat(coverage("lat,N/S,lon,E/W", "50,S,10,West", "").position()).isEqualTo(new Position(-50, -10));
    }

    @Test
    void aPairWhoseOrderIsNotStatedIsNoticedOrRefused() {
        assertThat(read("eci;location\n25601;50.0,10.0", LTE).findings().notices())
                .anyMatch(it -> it.contains("latitude, then longitude"));
        assertThat(onlyProblem(read("eci;coordinates\n25601;[10.0,50.0]", LTE)))
                .contains("?columns=lonLat:coordinates");
        assertThat(coverage("coordinates", "\"[10.0,50.0]\"", "columns=lonLat:coordinates")
                        .position())
                .isEqualTo(MAST);
    }

    @Test
    void coverageMayBeGeoJson() {
        String polygon =
                "\"{'type':'Polygon','coordinates':[[[10,50],[11,50],[11,51],[10,50]]]}\"".replace("'", "\"\"");

        for (String header : new String[] {"coverage", "coverage_geojson", "geometry"}) {
            assertThat(coverage(header, polygon, "").outline()).hasToString("POLYGON((10 50, 11 50, 11 51, 10 50))");
        }
    }

    @Test
    void cellsWithNoPositionAndRangesLikeKilometresAreCounted() {
        CellFile.Contents contents = read("""
                mcc,mnc,tac,eci,lat,lon,range
                001,01,7,25601,50.0,10.0,2000
                001,01,7,25602,,,
                001,01,7,25603,0,0,2000
                001,01,7,25604,50.0,10.0,2.5
                """, "radio=lte");

        assertThat(contents.cells()).hasSize(4);
        assertThat(contents.findings().notices())
                .satisfiesExactly(
                        it -> assertThat(it).contains("2 cells with no position", "line 3"),
                        it -> assertThat(it).contains("1 cell with a range below 50 m", "kilometres", "line 5"));
    }

    @Test
    void hexadecimalIsReadWhereItIsMarkedAndNeverHalfRead() {
        String unmarked = "lac;cid\n0007;6401\n0007;64A1\n0007;64A2\n";

        assertThat(onlyCell(read("mcc;mnc;lac;cid\n001;01;0x0007;0x6401\n", "radio=gsm"))
                        .id())
                .hasToString("gsm:001-01-7-25601");
        assertThat(onlyCell(read("TAC (hex),eci_hex\n10,6401\n", LTE)))
                .matches(cell -> cell.id().number() == 25601
                        && cell.route().trackingArea().code() == 16);
        assertThatThrownBy(() -> read(unmarked, LTE)).hasMessageContaining("add (hex)");
        assertThat(read(unmarked, LTE + "&columns=cell:cid (hex)")
                        .cells()
                        .get(0)
                        .id()
                        .number())
                .isEqualTo(25601);
    }

    @Test
    void aMappingSaysWhatAnyHeaderMeans() {
        String file = "Netzplan\nFunk;Netz;Zone;TAC;Zelle;Nord;Ost;Weite, max\n4G;00101;7;9;25601;50,0;10,0;5\n";
        String mapping = "columns=radio:Funk,plmn:Netz,area:zone,cell=Zelle,lat:#6,lon:Ost,range:Weite, max (km)";

        assertThatThrownBy(() -> read(file, "")).hasMessageContainingAll("?columns=cell:HEADER", "Zelle");
        Cell cell = onlyCell(read(file, mapping));
        assertThat(cell.id() + " " + cell.route().trackingArea()).isEqualTo("lte:001-01-25601 lte-ta:001-01-7");
        assertThat(cell.coverage()).isEqualTo(new Coverage(MAST, 5000, null, 360, null));
        assertThatThrownBy(() -> read(file, mapping + ",name:Ort")).hasMessageContaining("has no Ort");
        assertThatThrownBy(() -> read(file, "columns=zelle:Zelle")).hasMessageContaining("'zelle' is not one of");
    }

    @Test
    void numberedColumnsNeedNoHeader() {
        for (String file : new String[] {"7;25601\n", "Zone;Zelle\n7;25601\n"}) {
            assertThat(onlyCell(read(file, LTE + "&columns=area:#1,cell:#2"))
                            .id()
                            .number())
                    .isEqualTo(25601);
        }
    }

    @Test
    void aSecondHeaderIsPassedOver() {
        assertThat(onlyCell(read("eNBId,cellId\n*eNodeB ID,*Cell ID\n100,1\n", LTE))
                        .id()
                        .number())
                .isEqualTo(25601);
    }

    @Test
    void everyFaultyRowIsCountedByItsCause() {
        CellFile.Contents contents = read("eci,lat,lon\n" + "300,91,0\n".repeat(150) + ",1,1\n301,1,1\n301,2,2\n", LTE);

        assertThat(contents.invalidRows()).isEqualTo(153);
        assertThat(contents.causes())
                .extracting(it ->
                        tuple(it.column(), it.cause(), it.rows(), it.first().field()))
                .containsExactly(
                        tuple("lat", "out-of-range", 150, "line 2"),
                        tuple(null, "duplicate", 2, "line 154"),
                        tuple("cell", "missing", 1, "line 152"));
    }

    private static Coverage coverage(String header, String row, String query) {
        return onlyCell(read("eci," + header + "\n25601," + row, LTE + "&" + query))
                .coverage();
    }
}
