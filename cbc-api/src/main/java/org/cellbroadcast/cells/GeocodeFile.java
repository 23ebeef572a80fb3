package org.cellbroadcast.cells;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import de.siegmar.fastcsv.reader.CsvParseException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.cellbroadcast.cells.boundaries.Features;
import org.cellbroadcast.cells.boundaries.JsonBoundaries;
import org.cellbroadcast.cells.boundaries.KmlBoundaries;
import org.cellbroadcast.cells.boundaries.Shapefile;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.text.TextInput;
import org.cellbroadcast.text.ZipUpload;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.LimitedInput;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.http.HttpStatus;
import tools.jackson.core.JacksonException;

/** Unpacks an uploaded file of geocodes, tells its format by its content, and hands it to that format's reader. */
final class GeocodeFile {
    private static final long MAX_UNPACKED_BYTES = 256L << 20;
    private static final int MAX_ZIP_ENTRIES = 1000;
    private static final int START_CHARS = 1 << 16;

    private static final Pattern JSON = Pattern.compile("\\s*+\\x1E*+\\s*+(\\{|\\[\\s*+[\\[\\]{])");
    private static final Pattern XML_ENCODING =
            Pattern.compile("\\s*<\\?xml[^>]*?encoding\\s*=\\s*[\"']([A-Za-z][\\w.:-]*)");
    /** The Finder adds a hidden twin of each file to an archive. */
    private static final Pattern HIDDEN = Pattern.compile("(?s)(.*/)?(__MACOSX/.*|\\.[^/]*)");

    /** What the sender says about the file. */
    record Options(
            String scheme,
            @Nullable String property,
            @Nullable String nameProperty,
            @Nullable String layer,
            @Nullable Charset charset) {}

    record Contents(
            List<GeocodeRow> rows,
            String format,
            @Nullable String layer,
            String property,
            @Nullable String nameProperty,
            int skipped,
            List<BoundaryFault.FeatureCount> causes,
            Findings findings) {}

    private final Options options;
    private final Findings findings = new Findings();
    private final Features features;

    private GeocodeFile(Options options) {
        this.options = options;
        features = new Features(options.layer(), Runtime.getRuntime().maxMemory() / 2, findings);
    }

    static Contents read(InputStream body, Options options) {
        try {
            Contents contents = new GeocodeFile(options).unpack(new BufferedInputStream(body));
            if (options.layer() != null && contents.layer() == null) {
                throw Refusal.invalid("layer", "this file has no layers to choose from");
            }
            noticeLostZeros(contents);
            return contents;
        } catch (IOException | UncheckedIOException | CsvParseException | JacksonException e) {
            Throwable cause = NestedExceptionUtils.getMostSpecificCause(e);
            if (cause instanceof ApiException limit) {
                throw limit;
            }
            throw new ApiException(
                    e instanceof ZipUpload.TooLarge ? HttpStatus.CONTENT_TOO_LARGE : HttpStatus.BAD_REQUEST,
                    "body",
                    cause instanceof JacksonException json
                            ? Json.explain(json).message()
                            : "cannot be read: " + requireNonNullElse(cause.getMessage(), "it ends too early"));
        }
    }

    private Contents unpack(BufferedInputStream in) throws IOException {
        String magic = peek(in);
        if (magic.startsWith("PK\3\4") || magic.startsWith("PK\5\6")) {
            try (ZipUpload zip = ZipUpload.read(in, MAX_ZIP_ENTRIES, MAX_UNPACKED_BYTES)) {
                return archive(zip);
            }
        }
        if (magic.startsWith("\0\0'\n")) {
            throw Refusal.invalid("body", "is a .shp file alone; zip it together with its .dbf and .prj files");
        }
        if (magic.startsWith("SQLite format")) {
            throw Refusal.invalid("body", "is a GeoPackage; convert it to GeoJSON, as with ogr2ogr");
        }
        return text(magic.startsWith("\037\213") ? new LimitedInput(new GZIPInputStream(in), MAX_UNPACKED_BYTES) : in);
    }

    private Contents archive(ZipUpload zip) throws IOException {
        List<String> shapefiles = files(zip, "shp");
        if (!shapefiles.isEmpty()) {
            Shapefile.read(zip, shapefiles, options.charset(), features);
            return boundaries("Shapefile");
        }
        // A KMZ archive may spread its placemarks over several files, which its first one links to.
        List<String> kml = files(zip, "kml");
        if (!kml.isEmpty()) {
            for (String name : kml) {
                try (InputStream in = zip.open(name)) {
                    decoded(in, (text, start) -> kml(text, start, Set.copyOf(kml)));
                }
            }
            return boundaries("KML");
        }
        List<String> json = files(zip, "(geo|topo|nd)?json[ls]?");
        List<String> others = json.isEmpty() ? files(zip, "[ct]sv") : json;
        if (others.size() != 1) {
            throw Refusal.invalid(
                    "body",
                    zip.names().contains("[Content_Types].xml") || zip.names().contains("mimetype")
                            ? "is a workbook; save the sheet as CSV"
                            : "the archive must hold a shapefile, KML, or one file of GeoJSON, TopoJSON or CSV; it holds "
                                    + (zip.names().isEmpty() ? "nothing" : Features.list(zip.names())));
        }
        try (InputStream in = zip.open(others.get(0))) {
            return text(in);
        }
    }

    private static List<String> files(ZipUpload zip, String extension) {
        return zip.names().stream()
                .filter(name -> name.matches("(?is).*\\." + extension)
                        && !HIDDEN.matcher(name).matches())
                .toList();
    }

    private Contents text(InputStream in) throws IOException {
        return decoded(in, (text, start) -> {
            if (JSON.matcher(start).lookingAt()) {
                return boundaries(JsonBoundaries.read(text, features));
            }
            return start.stripLeading().startsWith("<")
                    ? boundaries(kml(text, start, Set.of()))
                    : CodeList.read(text, start, options, findings);
        });
    }

    /** Returns the name of the format. A blank line before the XML declaration is not well-formed, but harmless. */
    private String kml(BufferedReader text, String start, Set<String> filesAlsoRead) throws IOException {
        for (int blank = start.length() - start.stripLeading().length(); blank > 0; ) {
            blank -= (int) text.skip(blank);
        }
        KmlBoundaries.read(text, filesAlsoRead, features);
        return "KML";
    }

    private Contents boundaries(String format) {
        return BoundaryImport.read(format, features, options, findings);
    }

    private interface TextReader<T> {
        T read(BufferedReader text, String start) throws IOException;
    }

    private <T> T decoded(InputStream in, TextReader<T> reader) throws IOException {
        BufferedInputStream octets = new BufferedInputStream(in);
        TextInput decoder = new TextInput(octets, charset(peek(octets)));
        BufferedReader text = new BufferedReader(decoder);
        text.mark(START_CHARS + 1);
        CharBuffer start = CharBuffer.allocate(START_CHARS);
        for (int read = 0; read >= 0 && start.hasRemaining(); ) {
            read = text.read(start);
        }
        text.reset();
        T result = reader.read(text, start.flip().toString());
        if (decoder.guessed()) {
            findings.notice(
                    "The file is not UTF-8 and was read as Windows-1252. If names look wrong, give the charset in Content-Type.");
        }
        return result;
    }

    /** A declaration that could be read as single octets is not in UTF-16, whatever it says. */
    private @Nullable Charset charset(String start) throws IOException {
        Matcher declaration = XML_ENCODING.matcher(start);
        if (!declaration.lookingAt() || declaration.group(1).matches("(?i)utf-?(8|16|32).*")) {
            return options.charset();
        }
        if (!Charset.isSupported(declaration.group(1))) {
            throw new IOException("it names the unknown encoding " + declaration.group(1));
        }
        return Charset.forName(declaration.group(1));
    }

    private static String peek(BufferedInputStream in) throws IOException {
        in.mark(200);
        String start = new String(in.readNBytes(200), ISO_8859_1);
        in.reset();
        return start;
    }

    /** A code that was kept as a number has lost its zeros, and then matches no sender's. */
    private static void noticeLostZeros(Contents contents) {
        if (contents.rows().stream().allMatch(row -> row.value().matches("[1-9]\\d{2,}"))) {
            IntSummaryStatistics lengths = contents.rows().stream()
                    .mapToInt(row -> row.value().length())
                    .summaryStatistics();
            if (lengths.getMin() < lengths.getMax()) {
                contents.findings()
                        .notice(
                                "The codes are numbers of " + lengths.getMin() + " to " + lengths.getMax()
                                        + " digits. If the shorter ones have lost leading zeros, they will not match a sender's.");
            }
        }
    }
}
