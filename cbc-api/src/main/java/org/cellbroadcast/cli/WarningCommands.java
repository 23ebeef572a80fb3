package org.cellbroadcast.cli;

import java.io.IOException;
import java.util.List;
import org.cellbroadcast.text.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.node.ObjectNode;

final class WarningCommands {

    private WarningCommands() {}

    @Command(
            name = "update",
            description = "Updates a warning with its whole request, changed.",
            footer = "%nExample: cbc update 0194f7a2-... examples/flood.json --if-match 1")
    static final class Update extends Change {
        @Parameters(index = "0", paramLabel = "ID")
        String id;

        @Parameters(index = "1", paramLabel = "FILE", description = "The request; - for standard input.")
        String file;

        @Option(
                names = "--if-match",
                paramLabel = "VERSION",
                description = "Refuse unless the warning is still at this version.")
        String version = "*";

        @Option(
                names = {"-y", "--yes"},
                description = "On a terminal, do not ask before a live alert.")
        boolean yes;

        @Override
        public Integer call() throws IOException {
            String request = Input.json(file);
            if (!yes) {
                Terminal.confirm(
                        () -> Client.fromEnvironment().json("POST", "/warnings/preview", request),
                        output.command.commandLine().getErr());
            }
            return change("PUT", path(id), request, "If-Match", version);
        }
    }

    @Command(
            name = "cancel",
            description = "Cancels a warning, or some of its area or languages.",
            abbreviateSynopsis = true,
            footer = "%nExample: cbc cancel 0194f7a2-... --tracking-area lte-ta:001-01-1 --wait")
    static final class Cancel extends Change {
        @Parameters(paramLabel = "ID")
        String id;

        @Option(names = "--language", split = ",", description = "Only these texts.")
        @Nullable
        List<String> languages;

        @Mixin
        AreaFlags area;

        @Override
        public Integer call() throws IOException {
            ObjectNode request =
                    area.addTo(Json.MAPPER.createObjectNode().putPOJO("languages", languages), output.command);
            return change("POST", path(id) + "/cancel", Json.MAPPER.writeValueAsString(request));
        }
    }

    @Command(
            name = "list",
            description = "Lists warnings, newest first.",
            footer = "%nExample: cbc list --state active")
    static final class ListAll implements Runnable {
        @Option(
                names = "--state",
                description = "awaiting-approval, rejected, scheduled, active, cancelled or expired.")
        @Nullable
        String state;

        @Mixin
        Output output;

        @Override
        public void run() {
            output.print(
                    Client.fromEnvironment()
                            .list("/warnings" + (state == null ? "" : "?state=" + Client.escape(state))),
                    Tables::warnings);
        }
    }

    @Command(
            name = "show",
            description = "Shows a warning and its delivery.",
            footer = "%nExample: cbc show 0194f7a2-... --cells")
    static final class Show implements Runnable {
        @Parameters(paramLabel = "ID")
        String id;

        @Option(names = "--cells", description = "List its cells instead.")
        boolean cells;

        @Option(names = "--versions", description = "List its versions instead.")
        boolean versions;

        @Mixin
        Output output;

        @Override
        public void run() {
            Client client = Client.fromEnvironment();
            if (cells) {
                output.print(
                        client.list(path(id) + "/cells"),
                        items -> Tables.of(items, "cell", "state", "since", "broadcasts", "cause"));
            } else if (versions) {
                output.print(
                        client.list(path(id) + "/versions"),
                        items -> Tables.of(items, "version", "change", "createdAt", "author"));
            } else {
                output.print(client.get(path(id)), Tables::warning);
            }
        }
    }

    static String path(String id) {
        return "/warnings/" + Client.escape(id);
    }
}
