package org.cellbroadcast.cells;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.text.Json;

/** What a file of geocodes is read as, and the makings of such files. A single quote stands for a double one. */
record Imported(GeocodeFile.Contents contents) {
    static final GeocodeFile.Options PLAIN = new GeocodeFile.Options("TOWN", null, null, null, null);

    static Imported from(String quoted) {
        return from(quoted, PLAIN);
    }

    static Imported from(String quoted, GeocodeFile.Options options) {
        return from(bytes(quoted), options);
    }

    static Imported from(byte[] file) {
        return from(file, PLAIN);
    }

    static Imported from(byte[] file, GeocodeFile.Options options) {
        return new Imported(GeocodeFile.read(new ByteArrayInputStream(file), options));
    }

    /** Each code, with its name after it if it has one. */
    List<String> geocodes() {
        return contents.rows().stream()
                .map(row -> row.value() + (row.name() == null ? "" : " " + row.name()))
                .distinct()
                .toList();
    }

    /** The codes whose rows hold the place, when they are read as they are for a warning. */
    List<String> at(double lon, double lat) {
        return contents.rows().stream()
                .filter(row -> GeoJson.polygons(Json.MAPPER.readTree(row.geometry())).stream()
                        .anyMatch(shape -> shape.contains(new Position(lat, lon))))
                .map(GeocodeRow::value)
                .toList();
    }

    Map<String, Integer> causes() {
        return contents.causes().stream()
                .collect(toMap(BoundaryFault.FeatureCount::cause, BoundaryFault.FeatureCount::features));
    }

    String notices() {
        return String.join("\n", contents.findings().notices());
    }

    /** The ring round a square whose south-western corner is given. */
    static String square(double lon, double lat, double side) {
        return "[[%1$s,%2$s],[%3$s,%2$s],[%3$s,%4$s],[%1$s,%4$s],[%1$s,%2$s]]"
                .formatted(lon, lat, lon + side, lat + side);
    }

    static String polygon(String... rings) {
        return "{'type':'Polygon','coordinates':[" + String.join(",", rings) + "]}";
    }

    static String feature(String properties, String geometry) {
        return "{'type':'Feature','properties':{" + properties + "},'geometry':" + geometry + "}";
    }

    static String collection(String... features) {
        return "{'type':'FeatureCollection','features':[" + String.join(",", features) + "]}";
    }

    static byte[] bytes(String quoted) {
        return quoted.replace('\'', '"').getBytes(UTF_8);
    }

    static byte[] resource(String name) throws IOException {
        try (InputStream in = Imported.class.getResourceAsStream("/geocodes/" + name)) {
            return in.readAllBytes();
        }
    }

    static byte[] zip(Map<String, byte[]> files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> file : new TreeMap<>(files).entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                zip.write(file.getValue());
            }
        }
        return bytes.toByteArray();
    }
}
