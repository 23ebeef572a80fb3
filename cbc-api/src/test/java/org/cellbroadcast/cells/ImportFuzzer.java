package org.cellbroadcast.cells;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.cellbroadcast.testing.Fuzzing;
import org.cellbroadcast.text.Json;

/** Targets for Jazzer: the files that an admin imports. */
public final class ImportFuzzer {
    private ImportFuzzer() {}

    public static final class CellList {
        private CellList() {}

        public static List<byte[]> seeds() {
            return Stream.of(
                            "radio,mcc,mnc,area,cell,pool,lat,lon,range,azimuth,beamwidth\nLTE,310,410,1,25601,north,50.1,10.2,900,120,65\n",
                            "Technology;PLMN;TAC;eNodeB ID;Cell ID;Latitude;Longitude\r\n4G;262-01;0x1F;100;1;50°06'00\"N;10,25\r\n",
                            "radio\tmcc\tnet\tarea\tcell\tcoverage\temergency_areas\nNR\t1\t1\t1\t1638401\tPOLYGON((0 0, 1 0, 1 1, 0 0))\t1 2\n",
                            "RAT,CGI,LAC,Cell Radius (km),name\nGSM,310-410-7-1,7,1.5,\"Mast, north\"\n3G,310-410-7-2,7,,\n")
                    .map(text -> text.getBytes(UTF_8))
                    .toList();
        }

        public static void fuzzerTestOneInput(byte[] input) {
            isTaken(input);
        }

        public static boolean isTaken(byte[] input) {
            return Fuzzing.isTaken(() -> Inventories.read(input, ""));
        }
    }

    /** The input is the rows of a workbook's only sheet. */
    public static final class SheetRows {
        private SheetRows() {}

        public static List<byte[]> seeds() {
            return List.of((Workbooks.row("mnc", "eci", "lat", "lon", "name", "day")
                            + "<row r='5'><c s='2'><v>1</v></c><c r='B5'><f>100*256+1</f><v>2.5601E4</v></c><c><v>50.1</v></c>"
                            + "<c t='str'><v>10</v></c><c t='s'><v>0</v></c><c s='1'><v>46023</v></c><c t='e'><v>#REF!</v></c></row>")
                    .getBytes(UTF_8));
        }

        public static void fuzzerTestOneInput(byte[] input) {
            isTaken(input);
        }

        public static boolean isTaken(byte[] input) {
            byte[] file = Workbooks.workbook("Cells", new String(input, UTF_8));
            return Fuzzing.isTaken(() -> Inventories.read(file, Inventories.LTE));
        }
    }

    public static final class Boundaries {
        private Boundaries() {}

        /** Changes to a zip file rarely get past its checksums, so the KML inside one is a seed too. */
        public static List<byte[]> seeds() {
            List<byte[]> seeds = new ArrayList<>(Fuzzing.files("classpath:geocodes/*", "classpath:cap/*.geojson"));
            seeds.add("code,name,cell\n1,North,lte:310-410-25601\n2,South,lte-ta:310-410-3\n".getBytes(UTF_8));
            seeds.add(Imported.bytes("""
                    <kml xmlns='http://www.opengis.net/kml/2.2'><Document><Placemark><name>North</name><ExtendedData>
                    <Data name='code'><value>1</value></Data></ExtendedData><Polygon><outerBoundaryIs><LinearRing>
                    <coordinates>10,50,0 11,50,0 11,51,0 10,50,0</coordinates></LinearRing></outerBoundaryIs></Polygon>
                    </Placemark></Document></kml>"""));
            return seeds;
        }

        public static void fuzzerTestOneInput(byte[] input) {
            isTaken(input);
        }

        /** What has been imported must also be readable for a warning. */
        public static boolean isTaken(byte[] input) {
            List<GeocodeRow> rows = new ArrayList<>();
            boolean taken = Fuzzing.isTaken(
                    () -> rows.addAll(Imported.from(input).contents().rows()));
            rows.stream()
                    .filter(row -> row.geometry() != null)
                    .forEach(row -> GeoJson.polygons(Json.MAPPER.readTree(row.geometry())));
            return taken;
        }
    }

    /** The input is the .shp and the .dbf of a shapefile, one after the other, which are zipped for the reader. */
    public static final class ShapefileParts {
        private static final int LENGTH_BYTES = 2;

        private ShapefileParts() {}

        public static List<byte[]> seeds() throws IOException {
            Map<String, byte[]> parts = new HashMap<>();
            try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(Imported.resource("towns.zip")))) {
                for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                    parts.put(entry.getName().replaceFirst(".*\\.", ""), zip.readAllBytes());
                }
            }
            byte[] shapes = parts.get("shp");
            byte[] table = parts.get("dbf");
            return List.of(ByteBuffer.allocate(LENGTH_BYTES + shapes.length + table.length)
                    .putShort((short) shapes.length)
                    .put(shapes)
                    .put(table)
                    .array());
        }

        public static void fuzzerTestOneInput(byte[] input) {
            isTaken(input);
        }

        public static boolean isTaken(byte[] input) {
            if (input.length < LENGTH_BYTES) {
                return false;
            }
            int end =
                    Math.min(input.length, LENGTH_BYTES + ByteBuffer.wrap(input).getChar());
            try {
                return Boundaries.isTaken(Imported.zip(Map.of(
                        "towns.shp", Arrays.copyOfRange(input, LENGTH_BYTES, end),
                        "towns.dbf", Arrays.copyOfRange(input, end, input.length))));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
