package org.cellbroadcast.cli;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "cells",
        description = "Lists the cell inventory.",
        subcommands = CellCommands.Import.class,
        footer = "%nExample: cbc cells import cells.csv --dry-run")
final class CellCommands implements Runnable {
    @Mixin
    Output output;

    @Override
    public void run() {
        list(output);
    }

    @Command(name = "list", description = "Lists it.")
    void list(@Mixin Output out) {
        out.print(
                Client.fromEnvironment().list("/cells"),
                cells -> Tables.of(cells, "cell", "trackingArea", "pool", "lat", "lon", "name"));
    }

    @Command(name = "export", description = "Prints it as CSV.")
    void export() {
        output.copy("/cells.csv");
    }

    @Command(name = "import", description = "Replaces it with a CSV file or an .xlsx workbook, all or nothing.")
    static final class Import implements Callable<Integer> {
        @Parameters(paramLabel = "FILE", description = "CSV may be zipped or gzipped; - for standard input.")
        String file;

        @Option(names = "--merge", description = "Keep the cells that the file lacks.")
        boolean merge;

        @Option(names = "--dry-run", description = "Only say what would change.")
        boolean dryRun;

        @Option(names = "--skip-invalid", description = "Load the good rows and list the others.")
        boolean skipInvalid;

        @Option(names = "--force", description = "Even if over half of the cells would be dropped.")
        boolean force;

        @Option(
                names = "--default",
                paramLabel = "COLUMN=VALUE",
                description = "For a column that the file lacks, as in plmn=001-01 or radio=lte.")
        Map<String, String> defaults = new LinkedHashMap<>();

        @Option(
                names = {"--column", "--columns"},
                paramLabel = "COLUMN=HEADER",
                description = "What a header means, as in cell=Zelle or 'range=Reach (km)'; area= passes one over.")
        List<String> columns = new ArrayList<>();

        @Option(names = "--sheet", paramLabel = "NAME", description = "A sheet of the workbook to read, or * for all.")
        List<String> sheets = new ArrayList<>();

        @Mixin
        Output output;

        @Override
        public Integer call() throws IOException {
            String query = "?mode=" + (merge ? "merge" : "replace") + "&dryRun=" + dryRun + "&skipInvalid="
                    + skipInvalid + "&force=" + force
                    + (columns.isEmpty() ? "" : "&columns=" + Client.escape(String.join(",", columns)))
                    + (sheets.isEmpty() ? "" : "&sheet=" + Client.escape(String.join("/", sheets)))
                    + defaults.entrySet().stream()
                            .map(it -> "&" + Client.escape(it.getKey()) + "=" + Client.escape(it.getValue()))
                            .collect(joining());
            try (InputStream in = Input.open(file, output.command.commandLine().getErr())) {
                JsonNode report =
                        Client.fromEnvironment().call("PUT", "/cells" + query, in, "Content-Type", "text/csv");
                output.print(
                        report,
                        it -> (dryRun ? "Dry run: " : "") + it.path("cells") + " cells; "
                                + Stream.of("added", "changed", "removed", "skipped")
                                        .map(count -> it.path(count) + " " + count)
                                        .collect(joining(", "))
                                + taken(it) + causes(it) + Tables.problems(it) + Tables.notices(it));
            }
            return 0;
        }

        private static String taken(JsonNode report) {
            Map<String, String> bySheet = report.path("columns")
                    .valueStream()
                    .collect(groupingBy(
                            it -> it.has("sheet")
                                    ? " of sheet " + it.path("sheet").asString()
                                    : "",
                            LinkedHashMap::new,
                            mapping(
                                    it -> it.path("column").asString() + "="
                                            + it.path("header").asString()
                                            + (it.has("unit")
                                                    ? " [" + it.path("unit").asString() + "]"
                                                    : ""),
                                    joining(", "))));
            return bySheet.entrySet().stream()
                    .map(it -> "\nColumns" + it.getKey() + ": " + it.getValue())
                    .collect(joining());
        }

        private static String causes(JsonNode report) {
            return report.path("causes")
                    .valueStream()
                    .map(it -> "\nSkipped " + it.path("rows") + ": "
                            + (it.path("column").asString("") + " "
                                            + it.path("cause").asString())
                                    .strip()
                            + ", first on " + it.at("/first/field").asString())
                    .collect(joining());
        }
    }
}
