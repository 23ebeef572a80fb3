package org.cellbroadcast.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cellbroadcast.text.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import tools.jackson.databind.node.ObjectNode;

/** An area, as the union of its flags. */
final class AreaFlags {
    @Option(names = "--cell", split = ",", paramLabel = "CELL", description = "Such as lte:001-01-25601.")
    List<String> cells = new ArrayList<>();

    @Option(names = "--tracking-area", split = ",", paramLabel = "AREA", description = "Such as lte-ta:001-01-1.")
    List<String> trackingAreas = new ArrayList<>();

    @Option(names = "--emergency-area", split = ",", paramLabel = "ID", description = "By number.")
    List<Integer> emergencyAreas = new ArrayList<>();

    @Option(names = "--circle", paramLabel = "LAT,LON,METRES", description = "Such as 52.0,5.1,3000.")
    List<String> circles = new ArrayList<>();

    @Option(names = "--geocode", paramLabel = "SCHEME=VALUE", description = "Such as SAME=006037.")
    List<String> geocodes = new ArrayList<>();

    @Option(names = "--geometry", paramLabel = "FILE", description = "GeoJSON with polygons.")
    @Nullable
    String geometry;

    /** Adds the member {@code area}, if any flag is given. A flag with nothing in it is sent as it is, to be refused. */
    ObjectNode addTo(ObjectNode request, CommandSpec command) throws IOException {
        ObjectNode area = Json.MAPPER.createObjectNode();
        CommandLine.ParseResult given = command.commandLine().getParseResult();
        if (given.hasMatchedOption("--cell")) {
            cells.forEach(area.putArray("cells")::add);
        }
        if (given.hasMatchedOption("--tracking-area")) {
            trackingAreas.forEach(area.putArray("trackingAreas")::add);
        }
        if (given.hasMatchedOption("--emergency-area")) {
            emergencyAreas.forEach(area.putArray("emergencyAreas")::add);
        }
        for (String circle : circles) {
            if (!circle.matches("\\s*(-?\\d+(\\.\\d+)?\\s*,\\s*){2}\\d+(\\.\\d+)?\\s*")) {
                throw new CommandLine.ParameterException(
                        command.commandLine(), "--circle is LAT,LON,METRES, such as 52.0,5.1,3000");
            }
            double[] parts = Arrays.stream(circle.split(","))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            area.withArrayProperty("circles")
                    .addObject()
                    .put("lat", parts[0])
                    .put("lon", parts[1])
                    .put("radiusMeters", parts[2]);
        }
        for (String geocode : geocodes) {
            int at = geocode.lastIndexOf('=');
            if (at < 0) {
                throw new CommandLine.ParameterException(
                        command.commandLine(), "--geocode is SCHEME=VALUE, such as SAME=006037");
            }
            area.withArrayProperty("geocodes")
                    .addObject()
                    .put("scheme", geocode.substring(0, at))
                    .put("value", geocode.substring(at + 1));
        }
        if (geometry != null) {
            area.set("geometry", Json.MAPPER.readTree(Input.text(geometry)));
        }
        return area.isEmpty() ? request : request.set("area", area);
    }
}
