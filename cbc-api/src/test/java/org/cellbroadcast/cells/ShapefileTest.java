package org.cellbroadcast.cells;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cellbroadcast.cells.Imported.bytes;
import static org.cellbroadcast.cells.Imported.zip;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShapefileTest {
    private static final int FIRST_RECORD = 100;
    private static final String CODE_A = " A   Ely     ";

    /** A square's ring, which runs clockwise if the side is positive. */
    private static double[] ring(double lon, double lat, double side) {
        double east = lon + Math.abs(side);
        double north = lat + Math.abs(side);
        return side > 0
                ? new double[] {lon, lat, lon, north, east, north, east, lat, lon, lat}
                : new double[] {lon, lat, east, lat, east, north, lon, north, lon, lat};
    }

    /** Each record is its rings, and one with none is a null shape. */
    private static byte[] shp(double[][]... records) {
        ByteBuffer out = ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);
        out.putInt(0, Integer.reverseBytes(9994)).putInt(32, 5).position(FIRST_RECORD);
        for (double[][] rings : records) {
            int bytes = rings.length == 0 ? 4 : 44 + 84 * rings.length;
            out.putInt(0).putInt(Integer.reverseBytes(bytes / 2)).putInt(rings.length == 0 ? 0 : 5);
            if (rings.length > 0) {
                out.put(new byte[32]).putInt(rings.length).putInt(5 * rings.length);
                IntStream.range(0, rings.length).forEach(i -> out.putInt(5 * i));
                Arrays.stream(rings).flatMapToDouble(Arrays::stream).forEach(out::putDouble);
            }
        }
        return Arrays.copyOf(
                out.putInt(24, Integer.reverseBytes(out.position() / 2)).array(), out.position());
    }

    /** Each row is its mark of deletion, a code of 4 octets and a name of 8. */
    private static byte[] dbf(String... rows) {
        ByteBuffer out = ByteBuffer.allocate(97 + 13 * rows.length).order(ByteOrder.LITTLE_ENDIAN);
        out.put(0, (byte) 3).putInt(4, rows.length).putShort(8, (short) 97).putShort(10, (short) 13);
        out.put(32, bytes("CODE\0\0\0\0\0\0\0C\0\0\0\0\4")).put(64, bytes("NAME\0\0\0\0\0\0\0C\0\0\0\0\10"));
        return out.put(96, ("\r" + String.join("", rows)).getBytes(ISO_8859_1)).array();
    }

    private static Imported one(double[]... rings) throws IOException {
        return Imported.from(zip(Map.of("a.shp", shp(rings), "a.dbf", dbf(CODE_A))));
    }

    private static Imported with(String name, byte[] file) throws IOException {
        Map<String, byte[]> files =
                new HashMap<>(Map.of("a.shp", shp(new double[][] {ring(0, 0, 1)}), "a.dbf", dbf(" A   \u00C8ly     ")));
        files.put(name, file);
        return Imported.from(zip(files));
    }

    @Test
    void holesFindTheirPolygonsInAnyOrder() throws IOException {
        Imported file = one(ring(21, 1, -1), ring(2, 2, 1), ring(1, 1, -3), ring(20, 0, 3), ring(0, 0, 5));

        assertThat(file.at(0.5, 0.5))
                .isEqualTo(file.at(2.5, 2.5))
                .isEqualTo(file.at(20.5, 0.5))
                .containsExactly("A");
        assertThat(file.at(1.5, 1.5)).isEqualTo(file.at(21.5, 1.5)).isEmpty();
        assertThat(file.causes()).isEmpty();
    }

    @Test
    void ringsThatRunTheWrongWayNeverWidenAnArea() throws IOException {
        assertThat(one(ring(0, 0, -5), ring(1, 1, 1)).at(1.5, 1.5)).isEmpty();
        assertThat(one(ring(0, 0, -5), ring(1, 1, 1)).at(3, 3)).containsExactly("A");
        assertThat(one(ring(0, 0, 5), ring(1, 1, 1)).at(1.5, 1.5)).isEmpty();
        assertThat(one(ring(0, 0, 5), ring(1, 1, 1)).notices()).contains("taken as holes");
        assertThat(one(ring(0, 0, 5), ring(4, 4, -2)).at(4.5, 4.5)).isEmpty();
        assertThat(one(ring(0, 0, 5), ring(9, 9, -1)).at(9.5, 9.5)).isEmpty();
        assertThat(one(ring(0, 0, 5), ring(9, 9, -1)).causes()).containsKey("stray-hole");
    }

    @Test
    void deletedRowsAndNullShapesDoNotShiftTheCodes() throws IOException {
        byte[] shapes = shp(new double[][] {ring(0, 0, 1)}, new double[][] {}, new double[][] {ring(2, 0, 1)});
        Imported file = Imported.from(zip(Map.of(
                "maps/Towns.SHP", shapes,
                "maps/towns.dbf", dbf("*X   Gone    ", " Y   Nowhere ", CODE_A),
                "__MACOSX/maps/._Towns.SHP", bytes("twin"),
                "coarse.shp", shp(new double[][] {ring(0, 0, 9)}),
                "coarse.dbf", dbf(CODE_A))));

        assertThat(file.geocodes()).containsExactly("A Ely");
        assertThat(file.at(2.5, 0.5)).containsExactly("A");
        assertThat(file.at(0.5, 0.5)).isEmpty();
        assertThat(file.notices()).contains("Only maps/Towns was read", "no .prj file", "empty geometry");
    }

    @ParameterizedTest
    @CsvSource({
        "1252, È",
        "ANSI 1251, И",
        "88592, Č",
        "ISO-8859-2, Č",
        "windows-1250, Č",
        "OEM 866, ╚",
        "UTF-8, È",
        "'', È"
    })
    void namesAreReadInTheCodePageThatTheCpgFileNames(String codePage, String letter) throws IOException {
        assertThat(with("a.cpg", bytes(codePage + "\r\n")).geocodes()).containsExactly("A " + letter + "ly");
    }

    @Test
    void aProjectedFileIsRefusedByName() {
        assertThatThrownBy(() -> with(
                        "a.prj", bytes("PROJCS['British_National_Grid',GEOGCS['GCS_OSGB_1936',DATUM['D_OSGB_1936']]]")))
                .hasMessageContainingAll("crs: ", "British_National_Grid", "ogr2ogr");
    }

    /** The offsets are those of the record's length, its type, its numbers of parts and points, and its first part. */
    @ParameterizedTest
    @ValueSource(ints = {4, 8, 44, 48, 52})
    void aFalseLengthOrCountIsRefused(int offset) {
        for (int lie : new int[] {Integer.MAX_VALUE, -1}) {
            byte[] shapes = shp(new double[][] {ring(0, 0, 1)});
            ByteBuffer.wrap(shapes).order(ByteOrder.LITTLE_ENDIAN).putInt(FIRST_RECORD + offset, lie);

            assertThatThrownBy(() -> with("a.shp", shapes))
                    .hasMessageContaining("record 1 of the .shp file has a false");
        }
    }

    @Test
    void filesThatAreCutOrMissingOrDoNotBelongTogetherAreRefused() {
        byte[] shapes = shp(new double[][] {ring(0, 0, 1)});

        assertThatThrownBy(() -> with("a.dbf", dbf(CODE_A, CODE_A)))
                .hasMessageContaining("different numbers of records");
        assertThatThrownBy(() -> with("a.dbf", dbf())).hasMessageContaining("different numbers of records");
        assertThatThrownBy(() -> with("a.dbf", Arrays.copyOf(dbf(CODE_A), 100)))
                .hasMessageContaining(".dbf file ends too early");
        assertThatThrownBy(() -> with("a.shp", Arrays.copyOf(shapes, 170)))
                .hasMessageContaining(".shp file ends too early");
        assertThatThrownBy(() -> Imported.from(zip(Map.of("a.shp", shapes))))
                .hasMessageContaining("lacks the shapefile's .dbf");
        assertThatThrownBy(() -> Imported.from(shapes)).hasMessageContaining("zip it together");
    }
}
