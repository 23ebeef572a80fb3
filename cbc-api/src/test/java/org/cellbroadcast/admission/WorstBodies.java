package org.cellbroadcast.admission;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.web.Api;

/** Bodies at the size limit of their routes, in the shapes that take the most heap for their size. */
final class WorstBodies {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final int LIMIT = 16 << 20;
    private static final String JSON = "application/json";
    private static final String YAML = "application/yaml";
    private static final String CAP = "application/cap+xml";
    private static final String TEXTS = "\"category\":\"severe\",\"texts\":[{\"language\":\"en\",\"text\":\"Load\"}]";
    private static final String GEOMETRY = "{\"area\":{\"geometry\":[";
    private static final String CELLS = "radio,mcc,mnc,area,cell,lat,lon,name,emergencyArea,coverage\n";

    /** @param status what the answer must be */
    record Body(String name, String method, String path, String type, int status, byte[] octets) {
        /** It has no time-out, and tries again when it is told to. */
        HttpResponse<String> send(Rest caller) throws IOException, InterruptedException {
            HttpRequest request = HttpRequest.newBuilder(URI.create(caller.url() + Api.V1 + path))
                    .method(method, HttpRequest.BodyPublishers.ofByteArray(octets))
                    .headers("Authorization", "Bearer " + caller.key(), "Content-Type", type)
                    .build();
            HttpResponse<String> answer = HTTP.send(request, HttpResponse.BodyHandlers.ofString());
            return answer.statusCode() == 429 ? send(caller) : answer;
        }

        Body to(String otherPath, int otherStatus) {
            return new Body(name, method, otherPath, type, otherStatus, octets);
        }
    }

    private WorstBodies() {}

    static Body emptyObjects() {
        return preview("empty objects", JSON, 413, filled(GEOMETRY, i -> "{},", "{}]}}"));
    }

    /** They must be refused before they are built. */
    static List<Body> beyondTheHeap() {
        Body objects = emptyObjects();
        Body aliases = preview("aliases", YAML, 413, aliases());
        return List.of(
                objects,
                objects.to("/warnings", 413),
                objects.to("/map/preview", 413),
                objects.to("/campaigns", 413),
                objects.to("/warnings/" + new UUID(0, 0) + "/cancel", 413),
                preview("nested lists", JSON, 413, filled(GEOMETRY, i -> "[[[[[[[[]]]]]]]],", "0]}}")),
                preview("short strings", JSON, 413, filled("{\"area\":{\"cells\":[", i -> "\"a\",", "\"a\"]}}")),
                preview("anchors", YAML, 413, filled("area:\n geometry: [", i -> "&" + i + " 0,", "0]")),
                aliases,
                aliases.to("/warnings", 413),
                preview("one geocode many times", JSON, 413, geocodes(1000)).to("/warnings", 413),
                cap("attributes", 413, i -> "<a a='' b='' c='' d='' e='' f='' g='' h='' i='' j=''/>"),
                cap("references", 413, i -> "&lt;"));
    }

    /** They stay just within what one request may take, and so are built in full. */
    static List<Body> withinTheHeap() {
        String request = "{" + TEXTS + ",\"area\":{\"geometry\":{\"type\":\"Polygon\",\"coordinates\":" + ring(100, 0);
        Body objects = preview("fewer objects", JSON, 200, padded(request + ",\"x\":[", "{},", 1_000_000, "{}]}}}"));
        Body area = preview("250,000 points", JSON, 200, polygon(250_000));
        return List.of(
                objects,
                objects.to("/warnings", 201),
                area,
                area.to("/warnings", 201),
                preview("three areas", JSON, 200, threeAreas()).to("/warnings", 201),
                preview("a star", JSON, 422, star()).to("/warnings", 422),
                preview("comment lines", YAML, 200, filled("category: severe\n", i -> "#\n", "")),
                preview("a long text", JSON, 200, filled("{\"category\":\"Ж", i -> "a".repeat(1000), "\"}")),
                preview("one geocode", JSON, 200, geocodes(5)).to("/warnings", 201),
                preview("a campaign", JSON, 200, campaign()).to("/campaigns?dryRun=true", 200),
                cap("tags", 201, i -> "<" + ("n" + i + "-".repeat(26)).substring(0, 27) + "/>Жabcd"));
    }

    /** Each would unpack to far more than the heap. */
    static List<Body> imports() {
        String outline = "\"POLYGON((5 52," + "5 53,".repeat(1000) + "6 53,5 52))\"";
        String feature =
                "{\"type\":\"Feature\",\"properties\":{\"code\":\"%d\"},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[["
                        + "[5,52],".repeat(1000) + "[5,52]]]}},";
        return List.of(
                cells("plain rows", 1_200_000, i -> row(i, 1) + ",,\n"),
                cells("an area for each row", 1_200_000, i -> row(i, i % 60_000 + 1) + "," + i + ",\n"),
                cells("outlines", 20_000, i -> row(i, 1) + ",," + outline + "\n"),
                new Body(
                        "boundaries",
                        "PUT",
                        "/geocodes?scheme=other&property=code",
                        JSON,
                        413,
                        gzip("{\"type\":\"FeatureCollection\",\"features\":[", 11_000, feature::formatted)));
    }

    /** A scheme with the code that the bodies name. */
    static String boundaries() {
        return "{\"type\":\"Feature\",\"properties\":{\"code\":\"large\"},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":"
                + ring(200_000, 0) + "}}";
    }

    static String polygon(int points) {
        return "{" + TEXTS + ",\"area\":" + area(points, 0) + "}";
    }

    private static String area(int points, int variant) {
        return "{\"geometry\":{\"type\":\"Polygon\",\"coordinates\":" + ring(points, variant) + "}}";
    }

    /** A circle around the simulator's first site. */
    private static String ring(int points, int variant) {
        return IntStream.range(0, points)
                .mapToDouble(i -> 2 * Math.PI * (i % (points - 1)) / (points - 1))
                .mapToObj(angle ->
                        "[" + rounded(5 + (1 + variant) * Math.cos(angle)) + "," + rounded(52 + Math.sin(angle)) + "]")
                .collect(joining(",", "[[", "]]"));
    }

    private static double rounded(double degrees) {
        return Math.rint(degrees * 1e6) / 1e6;
    }

    /** Its edges do not cross, but each lies beside a quarter of the others. */
    private static String star() {
        int points = 249_998;
        return IntStream.rangeClosed(0, points)
                .mapToObj(i -> {
                    double angle = 2 * Math.PI * (i % points) / points;
                    double radius = i % 2 == 0 ? 1 : 0.01;
                    return "[" + (5 + radius * Math.cos(angle)) + "," + (52 + radius * Math.sin(angle)) + "]";
                })
                .collect(joining(
                        ",",
                        "{" + TEXTS + ",\"area\":{\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[",
                        "]]}}}"));
    }

    private static String threeAreas() {
        List<String> languages = List.of("en", "de", "fr");
        return IntStream.range(0, 3)
                .mapToObj(i -> "{\"language\":\"" + languages.get(i) + "\",\"text\":\"Load\",\"area\":"
                        + area(250_000, i) + "}")
                .collect(joining(",", "{\"category\":\"severe\",\"texts\":[", "]}"));
    }

    private static String campaign() {
        return "{\"name\":\"load\",\"warnings\":[" + String.join(",", Collections.nCopies(20, polygon(30_000))) + "]}";
    }

    private static String geocodes(int times) {
        return "{" + TEXTS + ",\"area\":{\"geocodes\":["
                + String.join(",", Collections.nCopies(times, "{\"scheme\":\"load\",\"value\":\"large\"}")) + "]}}";
    }

    /** A few hundred octets stand for four million objects. */
    private static String aliases() {
        return IntStream.range(1, 21)
                .mapToObj(i -> "  - &a%d [*a%d, *a%d]\n".formatted(i, i - 1, i - 1))
                .collect(joining("", "area:\n geometry:\n  - &a0 [{}, {}]\n", ""));
    }

    private static Body preview(String name, String type, int status, String text) {
        return new Body(name, "POST", "/warnings/preview", type, status, text.getBytes(UTF_8));
    }

    private static Body cap(String name, int status, IntFunction<String> part) {
        String alert = Cap.alert(Clock.systemUTC().instant()).xml().replace("</alert>", "");
        return new Body(
                name,
                "POST",
                "/cap",
                CAP,
                status,
                filled(alert, part, "</alert>").getBytes(UTF_8));
    }

    private static Body cells(String name, int rows, IntFunction<String> row) {
        return new Body(name, "PUT", "/cells?mode=merge", "text/csv", 413, gzip(CELLS, rows, row));
    }

    private static String row(int number, int area) {
        return "LTE,310,410," + area + "," + (1_000_000 + number) + ",52,5,cell " + number;
    }

    private static String filled(String start, IntFunction<String> part, String end) {
        StringBuilder text = new StringBuilder(start);
        int room = LIMIT - (start + end).getBytes(UTF_8).length;
        for (int i = 0; ; i++) {
            String next = part.apply(i);
            room -= next.getBytes(UTF_8).length;
            if (room < 0) {
                return text.append(end).toString();
            }
            text.append(next);
        }
    }

    private static String padded(String start, String part, int times, String end) {
        return filled(start + part.repeat(times), i -> " ".repeat(1000), end);
    }

    private static byte[] gzip(String start, int parts, IntFunction<String> part) {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new BufferedOutputStream(new GZIPOutputStream(zipped))) {
            out.write(start.getBytes(UTF_8));
            for (int i = 0; i < parts; i++) {
                out.write(part.apply(i).getBytes(UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return zipped.toByteArray();
    }
}
