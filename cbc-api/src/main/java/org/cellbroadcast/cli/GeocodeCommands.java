package org.cellbroadcast.cli;

import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "geocodes",
        description = "Lists the schemes of geocodes.",
        subcommands = GeocodeCommands.Import.class,
        footer = "%nExample: cbc geocodes import SAME counties.zip --dry-run")
final class GeocodeCommands implements Runnable {
    @Mixin
    Output output;

    @Override
    public void run() {
        output.print(Client.fromEnvironment().list("/geocodes"), schemes -> Tables.of(schemes, "scheme", "geocodes"));
    }

    @Command(name = "import", description = "Replaces a scheme with a file of boundaries or a list of cells.")
    static final class Import implements Callable<Integer> {
        @Parameters(index = "0", paramLabel = "SCHEME", description = "What CAP gives as valueName.")
        String scheme;

        @Parameters(
                index = "1",
                paramLabel = "FILE",
                description = "GeoJSON, TopoJSON, KML, KMZ, a zipped shapefile or CSV; - for standard input.")
        String file;

        @Option(names = "--property", paramLabel = "NAME", description = "The property or column with the code.")
        @Nullable
        String property;

        @Option(names = "--name-property", paramLabel = "NAME", description = "The one with the name.")
        @Nullable
        String nameProperty;

        @Option(names = "--layer", paramLabel = "NAME", description = "One of several shapefiles or TopoJSON objects.")
        @Nullable
        String layer;

        @Option(names = "--dry-run", description = "Only say what would be loaded.")
        boolean dryRun;

        @Mixin
        Output output;

        @Override
        public Integer call() throws IOException {
            String query = "?dryRun=" + dryRun
                    + parameter("scheme", scheme)
                    + parameter("property", property)
                    + parameter("nameProperty", nameProperty)
                    + parameter("layer", layer);
            try (InputStream in = Input.open(file, output.command.commandLine().getErr())) {
                JsonNode report = Client.fromEnvironment()
                        .call("PUT", "/geocodes" + query, in, "Content-Type", "application/octet-stream");
                output.print(report, this::describe);
            }
            return 0;
        }

        private static String parameter(String name, @Nullable String value) {
            return value == null ? "" : "&" + name + "=" + Client.escape(value);
        }

        private String describe(JsonNode report) {
            return (dryRun ? "Dry run: " : "") + report.path("geocodes") + " geocodes, " + report.path("skipped")
                    + " skipped; codes from " + report.path("property").asString()
                    + (report.has("nameProperty")
                            ? ", names from " + report.path("nameProperty").asString()
                            : ", no names")
                    + Tables.notices(report);
        }
    }
}
