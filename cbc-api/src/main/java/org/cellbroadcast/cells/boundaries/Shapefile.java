package org.cellbroadcast.cells.boundaries;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.cellbroadcast.text.ZipUpload;
import org.cellbroadcast.warning.Refusal;
import org.jspecify.annotations.Nullable;

/** Reads a zipped shapefile (ESRI Shapefile Technical Description, 1998). No length in it decides an allocation. */
public final class Shapefile {
    private static final int FILE_CODE = 9994;
    private static final int HEADER_BYTES = 100;
    private static final int BOX_BYTES = 32;
    private static final int NULL_SHAPE = 0;
    /** Polygon, PolygonZ and PolygonM. The last two have their heights and measures after the points. */
    private static final Set<Integer> POLYGONS = Set.of(5, 15, 25);

    private static final int MAX_SIDECAR_BYTES = 1 << 16;

    private record Header(long bytes, int shapeType) {}

    private final ZipUpload zip;
    private final String layer;
    private final Features features;

    private Shapefile(ZipUpload zip, String layer, Features features) {
        this.zip = zip;
        this.layer = layer;
        this.features = features;
    }

    /** Reads one of the archive's .shp files. The charset counts if there is no .cpg file. */
    public static void read(ZipUpload zip, List<String> shpFiles, @Nullable Charset charset, Features features)
            throws IOException {
        try {
            Map<String, Long> areas = new LinkedHashMap<>();
            for (String file : shpFiles) {
                String layer = file.substring(0, file.length() - ".shp".length());
                areas.put(layer, new Shapefile(zip, layer, features).areas());
            }
            new Shapefile(zip, features.chooseLayer(areas), features).read(charset);
        } catch (EOFException e) {
            throw new IOException("the .shp file ends too early");
        }
    }

    private long areas() throws IOException {
        if (find(".dbf").isEmpty()) {
            return 0;
        }
        try (DataInputStream shapes = open(".shp");
                DataInputStream table = open(".dbf")) {
            table.skipNBytes(4);
            return POLYGONS.contains(header(shapes).shapeType()) ? Integer.toUnsignedLong(littleInt(table)) : 0;
        }
    }

    private void read(@Nullable Charset charset) throws IOException {
        checkCrs();
        Charset codePage = sidecar(".cpg").flatMap(DbaseTable::codePage).orElse(charset);
        try (DataInputStream shapes = open(".shp");
                InputStream rows = open(".dbf")) {
            Header header = header(shapes);
            if (!POLYGONS.contains(header.shapeType())) {
                throw Refusal.invalid("body", "the shapefile holds points or lines, and no polygons");
            }
            DbaseTable table = new DbaseTable(rows, codePage, features);
            if (table.records() > Features.MAX_FEATURES) {
                throw Features.tooLarge("holds more than " + Features.MAX_FEATURES + " features");
            }
            long left = header.bytes() - HEADER_BYTES;
            long number = 0;
            while (left > 0 && number < table.records()) {
                String place = "record " + ++number;
                shapes.skipNBytes(4);
                long bytes = 2 * Integer.toUnsignedLong(shapes.readInt());
                left -= 8 + bytes;
                List<List<Ring>> polygons = RingNesting.polygons(rings(shapes, bytes, left, place), features);
                table.next()
                        .ifPresent(properties -> features.add(new Feature(place, properties, polygons, false, false)));
            }
            // Shapes and properties belong together only by their order, so a code could land on another's area.
            if (left > 0 || number < table.records()) {
                throw new IOException("the .shp and .dbf files have different numbers of records");
            }
        }
    }

    private void checkCrs() throws IOException {
        try {
            sidecar(".prj")
                    .ifPresentOrElse(
                            Crs::check,
                            () -> features.notice(
                                    "The shapefile has no .prj file, so its coordinates were taken as WGS 84."));
        } catch (IllegalArgumentException e) {
            throw Refusal.invalid("crs", String.valueOf(e.getMessage()));
        }
    }

    private static Header header(DataInputStream in) throws IOException {
        if (in.readInt() != FILE_CODE) {
            throw new IOException("the .shp file is not a shapefile");
        }
        in.skipNBytes(20);
        long bytes = 2 * Integer.toUnsignedLong(in.readInt());
        in.skipNBytes(4);
        Header header = new Header(bytes, littleInt(in));
        in.skipNBytes(2 * BOX_BYTES);
        return header;
    }

    private List<Ring> rings(DataInputStream in, long bytes, long leftAfter, String place) throws IOException {
        require(bytes >= 4 && leftAfter >= 0, place);
        int type = littleInt(in);
        if (type == NULL_SHAPE) {
            in.skipNBytes(bytes - 4);
            return List.of();
        }
        in.skipNBytes(BOX_BYTES);
        int parts = littleInt(in);
        int points = littleInt(in);
        long used = 4 + BOX_BYTES + 8 + 4L * parts + 16L * points;
        require(POLYGONS.contains(type) && parts >= 0 && points >= 0 && used <= bytes, place);
        IntStream.Builder bounds = IntStream.builder();
        for (int i = 0; i < parts; i++) {
            features.countPart();
            bounds.add(littleInt(in));
        }
        int[] starts = bounds.add(points).build().toArray();
        List<Ring> rings = new ArrayList<>();
        require(starts[0] == 0, place);
        for (int i = 0; i < parts; i++) {
            require(starts[i] <= starts[i + 1] && starts[i + 1] <= points, place);
            Ring ring = new Ring();
            for (int point = starts[i]; point < starts[i + 1]; point++) {
                features.addPoint(ring, littleDouble(in), littleDouble(in));
            }
            rings.add(ring);
        }
        in.skipNBytes(bytes - used);
        return rings;
    }

    private static void require(boolean holds, String place) throws IOException {
        if (!holds) {
            throw new IOException(place + " of the .shp file has a false length, count or type");
        }
    }

    private static int littleInt(DataInputStream in) throws IOException {
        return Integer.reverseBytes(in.readInt());
    }

    private static double littleDouble(DataInputStream in) throws IOException {
        return Double.longBitsToDouble(Long.reverseBytes(in.readLong()));
    }

    private Optional<String> sidecar(String extension) throws IOException {
        if (find(extension).isEmpty()) {
            return Optional.empty();
        }
        try (InputStream in = open(extension)) {
            return Optional.of(new String(in.readNBytes(MAX_SIDECAR_BYTES), UTF_8).replace("\uFEFF", ""))
                    .filter(text -> !text.isBlank());
        }
    }

    private DataInputStream open(String extension) throws IOException {
        String name = find(extension)
                .orElseThrow(() -> Refusal.invalid(
                        "body", "the archive lacks the shapefile's " + extension + " file, which holds the codes"));
        return new DataInputStream(new BufferedInputStream(zip.open(name), 1 << 16));
    }

    private Optional<String> find(String extension) {
        return zip.names().stream()
                .filter((layer + extension)::equalsIgnoreCase)
                .findFirst();
    }
}
