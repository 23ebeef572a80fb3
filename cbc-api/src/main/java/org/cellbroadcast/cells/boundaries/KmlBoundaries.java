package org.cellbroadcast.cells.boundaries;

import static java.util.Objects.requireNonNullElse;

import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warning.Refusal;

/** Reads the placemarks of KML (OGC 12-007r2), whatever its version. It allows no DTD and follows no link. */
public final class KmlBoundaries {
    /** The parser holds a whole tag, comment or CDATA section in memory, and every name that it has seen. */
    private static final int MAX_PIECE_CHARS = 8 << 20;

    private static final int MAX_NAMES = 1000;
    private static final int MAX_TEXT_CHARS = 10_000;
    /** Google Earth gives every placemark such an id, which is nobody's code. */
    private static final Pattern RANDOM_ID = Pattern.compile("[0-9A-F]{20}");

    private static final class Placemark {
        String id = "";
        String name = "";
        final Map<String, String> properties = new LinkedHashMap<>();
        final List<List<Ring>> polygons = new ArrayList<>();
        boolean hasPoints;
        boolean hasLines;
    }

    private final Features features;
    private final Set<String> filesAlsoRead;
    private final Deque<String> path = new ArrayDeque<>();
    private final Set<String> names = new HashSet<>();
    private final StringBuilder text = new StringBuilder();
    private final List<Ring> outerRings = new ArrayList<>();
    private final List<Ring> holes = new ArrayList<>();
    private Placemark placemark = new Placemark();
    private KmlCoordinates coordinates;
    private String dataName = "";
    private long pieceChars;

    private KmlBoundaries(Features features, Set<String> filesAlsoRead) {
        this.features = features;
        this.filesAlsoRead = filesAlsoRead;
        coordinates = new KmlCoordinates(features);
    }

    /** A link to one of the files that are also read, as in a KMZ archive, needs no notice. */
    public static void read(Reader text, Set<String> filesAlsoRead, Features features) throws IOException {
        KmlBoundaries reader = new KmlBoundaries(features, filesAlsoRead);
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        // Many programs use the prefixes gx and xsi without declaring them.
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        try {
            reader.read(factory.createXMLStreamReader(reader.counted(text)));
        } catch (XMLStreamException e) {
            if (e.getNestedException() instanceof IOException cause) {
                throw cause;
            }
            throw new IOException("it is not well-formed XML"
                    + (e.getLocation() == null
                            ? ""
                            : " at line " + e.getLocation().getLineNumber()) + ": "
                    + String.valueOf(e.getMessage()).replaceFirst("(?s).*?Message: ", ""));
        }
    }

    private Reader counted(Reader text) {
        return new FilterReader(text) {
            @Override
            public int read(char[] buffer, int offset, int length) throws IOException {
                if (pieceChars > MAX_PIECE_CHARS) {
                    throw Features.tooLarge("has a tag, comment or CDATA section of more than 8 MiB");
                }
                int count = super.read(buffer, offset, length);
                pieceChars += count;
                return count;
            }
        };
    }

    private void read(XMLStreamReader xml) throws XMLStreamException, IOException {
        while (xml.hasNext()) {
            pieceChars = 0;
            switch (xml.next()) {
                case XMLStreamConstants.DTD -> throw new IOException("it has a DTD, which is not allowed");
                case XMLStreamConstants.PROCESSING_INSTRUCTION -> countName(xml.getPITarget());
                case XMLStreamConstants.START_ELEMENT -> start(xml);
                case XMLStreamConstants.END_ELEMENT -> end(path.pop());
                case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> {
                    if ("coordinates".equals(path.peek())) {
                        coordinates.append(xml.getText());
                    } else if (text.length() < MAX_TEXT_CHARS) {
                        text.append(xml.getText());
                    }
                }
                default -> {}
            }
        }
    }

    private void start(XMLStreamReader xml) {
        countName(xml.getLocalName());
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            countName(xml.getAttributeName(i).getPrefix() + xml.getAttributeLocalName(i));
        }
        String name = xml.getLocalName().substring(xml.getLocalName().indexOf(':') + 1);
        if (path.isEmpty() && !Set.of("kml", "Document", "Folder", "Placemark").contains(name)) {
            throw Refusal.invalid(
                    "body",
                    "is XML with the root " + Features.list(List.of(name)) + ", and not KML; convert it to GeoJSON");
        }
        if (path.size() == Json.MAX_DEPTH) {
            throw Refusal.invalid("body", "is nested more than " + Json.MAX_DEPTH + " deep");
        }
        path.push(name);
        text.setLength(0);
        switch (name) {
            case "Placemark" -> {
                placemark = new Placemark();
                placemark.id = requireNonNullElse(xml.getAttributeValue(null, "id"), "");
            }
            case "Data", "SimpleData" -> dataName = requireNonNullElse(xml.getAttributeValue(null, "name"), "");
            case "coordinates" -> coordinates = new KmlCoordinates(features);
            case "Point" -> placemark.hasPoints = true;
            case "LineString", "Track" -> placemark.hasLines = true;
            case "LinearRing" -> placemark.hasLines |= !path.contains("Polygon");
            default -> {}
        }
    }

    private void countName(String name) {
        if (names.add(name) && names.size() > MAX_NAMES) {
            throw Features.tooLarge("has more than " + MAX_NAMES + " different names of elements and attributes");
        }
    }

    private void end(String name) {
        String parent = requireNonNullElse(path.peek(), "");
        if (name.equals("SimpleData") || (name.equals("value") && parent.equals("Data"))) {
            features.addProperty(placemark.properties, dataName, text.toString());
        } else if (parent.equals("ExtendedData") && !name.endsWith("Data")) {
            features.addProperty(placemark.properties, name, text.toString());
        } else if (name.equals("name") && parent.equals("Placemark")) {
            placemark.name = text.toString();
        } else if (name.equals("coordinates") && path.contains("Polygon")) {
            features.countPart();
            (path.contains("innerBoundaryIs") ? holes : outerRings).add(coordinates.finish());
        } else if (name.equals("Polygon")) {
            endPolygon();
        } else if (name.equals("Placemark")) {
            endPlacemark();
        } else if (name.equals("href")
                && path.contains("NetworkLink")
                && !filesAlsoRead.contains(text.toString().strip())) {
            features.notice("The file links to other KML, which was not fetched.");
        }
    }

    /** With several outer rings there is no telling whether the later ones are meant as holes. */
    private void endPolygon() {
        features.countPart();
        List<Ring> rings = new ArrayList<>(holes);
        rings.add(
                0, outerRings.isEmpty() ? new Ring() : outerRings.size() == 1 ? outerRings.get(0) : Ring.unreadable());
        placemark.polygons.add(rings);
        outerRings.clear();
        holes.clear();
    }

    private void endPlacemark() {
        if (!placemark.name.isBlank()) {
            features.addProperty(placemark.properties, "name", placemark.name);
        }
        if (!placemark.id.isBlank() && !RANDOM_ID.matcher(placemark.id).matches()) {
            features.addProperty(placemark.properties, "id", placemark.id);
        }
        features.add(new Feature(
                "Placemark[" + features.all().size() + "]",
                placemark.properties,
                placemark.polygons,
                placemark.hasPoints,
                placemark.hasLines));
        placemark = new Placemark();
    }
}
