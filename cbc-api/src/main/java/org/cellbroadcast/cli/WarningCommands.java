package org.cellbroadcast.cli;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Stack;
import java.util.concurrent.Callable;
import org.cellbroadcast.text.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

final class WarningCommands {
    private static final int LISTED_CHARACTERS = 40;

    private WarningCommands() {}

    /** A command that changes a warning, and can wait for the network. */
    abstract static class Change implements Callable<Integer> {
        private static final List<String> UNDONE = List.of("pending", "uncertain", "failed", "stopping");

        @Option(
                names = "--wait",
                arity = "0..1",
                paramLabel = "SECONDS",
                fallbackValue = "30",
                parameterConsumer = Seconds.class,
                description = "Wait until the network has answered; by default for up to 30 s.")
        int wait;

        @Mixin
        Output output;

        int change(String method, String path, String body, String... headers) {
            return report(Client.fromEnvironment().json(method, path + "?wait=" + wait, body, headers));
        }

        int report(JsonNode warning) {
            output.print(warning, Tables::warning);
            boolean undone = isUndone(
                    warning.path("delivery"), warning.path("state").asString().equals("active"));
            return wait > 0 && undone && !warning.path("state").asString().equals("scheduled") ? Cbc.INCOMPLETE : 0;
        }

        /** What has no pool of its own is offered to all, so it is no failure that one of them does not know it. */
        private static boolean isUndone(JsonNode delivery, boolean active) {
            List<JsonNode> concerned = delivery.path("pools")
                    .valueStream()
                    .filter(pool -> !pool.path("state").asString().equals("failed")
                            || !pool.path("cause").asString("").startsWith("tracking-area-not-valid"))
                    .toList();
            return UNDONE.stream().anyMatch(state -> delivery.path(state).asInt() > 0)
                    || concerned.stream()
                            .anyMatch(pool -> UNDONE.contains(pool.path("state").asString()))
                    || (concerned.isEmpty() && active);
        }
    }

    /** Takes the next argument only if it is a number, so that {@code --wait FILE} works. */
    static final class Seconds implements CommandLine.IParameterConsumer {
        @Override
        @SuppressWarnings("JdkObsolete") // picocli's interface
        public void consumeParameters(Stack<String> arguments, CommandLine.Model.ArgSpec option, CommandSpec command) {
            boolean given = !arguments.isEmpty() && arguments.peek().matches("\\d{1,9}");
            option.setValue(
                    Integer.valueOf(given ? arguments.pop() : ((CommandLine.Model.OptionSpec) option).fallbackValue()));
        }
    }

    @Command(
            name = "send",
            description = "Sends the warning in a JSON or CAP file.",
            footer = "%nExample: cbc send examples/flood.json --wait")
    static final class Send extends Change {
        @Parameters(paramLabel = "FILE", description = "The request; - for standard input.")
        String file;

        @Option(names = "--preview", description = "Show what it would become, and send nothing.")
        boolean preview;

        @Option(names = "--profile", description = "For CAP: the profile to read it by.")
        @Nullable
        String profile;

        @Option(
                names = "--idempotency-key",
                paramLabel = "KEY",
                description = "Makes it safe to run the same command again.")
        @Nullable
        String key;

        @Override
        public Integer call() throws IOException {
            byte[] octets = Input.octets(file);
            if (Input.isXml(octets)) {
                JsonNode answer = Client.fromEnvironment()
                        .call(
                                "POST",
                                (preview ? "/cap/preview" : "/cap") + "?wait=" + wait
                                        + (profile == null ? "" : "&profile=" + Client.escape(profile)),
                                HttpRequest.BodyPublishers.ofByteArray(octets),
                                "Content-Type",
                                "application/cap+xml",
                                "Accept",
                                "application/json");
                return preview ? previewed(answer) : report(answer);
            }
            String request = Input.text(file, octets);
            if (preview) {
                return previewed(Client.fromEnvironment().json("POST", "/warnings/preview", request));
            }
            return key == null
                    ? change("POST", "/warnings", request)
                    : change("POST", "/warnings", request, "Idempotency-Key", key);
        }

        private int previewed(JsonNode answer) {
            output.print(answer, Tables::warning);
            return answer.path("problems").isEmpty() ? 0 : Cbc.REFUSED;
        }
    }

    @Command(name = "update", description = "Updates a warning with its whole request, changed.")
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

        @Override
        public Integer call() throws IOException {
            return change("PUT", path(id), Input.text(file), "If-Match", version);
        }
    }

    @Command(name = "cancel", description = "Cancels a warning, or some of its area or languages.")
    static final class Cancel extends Change {
        @Parameters(paramLabel = "ID")
        String id;

        @Option(names = "--language", split = ",", description = "Only these texts.")
        @Nullable
        List<String> languages;

        @Option(names = "--cell", split = ",", description = "Only in these cells.")
        @Nullable
        List<String> cells;

        @Option(names = "--tracking-area", split = ",", description = "Only in these tracking areas.")
        @Nullable
        List<String> trackingAreas;

        @Override
        public Integer call() {
            ObjectNode request = Json.MAPPER.createObjectNode().putPOJO("languages", languages);
            if (cells != null || trackingAreas != null) {
                request.putObject("area").putPOJO("cells", cells).putPOJO("trackingAreas", trackingAreas);
            }
            return change("POST", path(id) + "/cancel", Json.MAPPER.writeValueAsString(request));
        }
    }

    @Command(name = "list", description = "Lists warnings, newest first.")
    static final class ListAll implements Runnable {
        @Option(names = "--state", description = "scheduled, active, cancelled or expired.")
        @Nullable
        String state;

        @Mixin
        Output output;

        @Override
        public void run() {
            output.print(
                    Client.fromEnvironment()
                            .list("/warnings" + (state == null ? "" : "?state=" + Client.escape(state))),
                    items -> Tables.of(
                            List.of("id", "state", "MI", "SN", "cells", "text"),
                            items.stream().map(ListAll::row).toList()));
        }

        private static List<String> row(JsonNode warning) {
            JsonNode first = warning.path("messages").path(0);
            String text = first.path("text").asString("");
            return List.of(
                    warning.path("id").asString(),
                    warning.path("state").asString(),
                    first.path("messageIdentifier").asString(),
                    first.path("serialNumber").asString(),
                    Tables.cells(warning.path("delivery")),
                    text.codePointCount(0, text.length()) > LISTED_CHARACTERS
                            ? text.substring(0, text.offsetByCodePoints(0, LISTED_CHARACTERS)) + "..."
                            : text);
        }
    }

    @Command(name = "show", description = "Shows a warning and its delivery.")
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
                        items -> Tables.of(items, "version", "change", "createdAt"));
            } else {
                output.print(client.get(path(id)), Tables::warning);
            }
        }
    }

    private static String path(String id) {
        return "/warnings/" + Client.escape(id);
    }
}
