package org.cellbroadcast.cli;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.cellbroadcast.text.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "keys",
        description = "Lists, makes and revokes API keys.",
        subcommands = KeyCommands.Create.class,
        footer = "%nExample: cbc keys create drills --role sender --category exercise")
final class KeyCommands implements Runnable {
    @Mixin
    Output output;

    @Override
    public void run() {
        list(output);
    }

    @Command(name = "list", description = "Lists them.")
    void list(@Mixin Output out) {
        out.print(
                Client.fromEnvironment().list("/keys"),
                keys -> Tables.of(
                        List.of("name", "role", "state", "expiresAt", "limits"),
                        keys.stream().map(KeyCommands::row).toList()));
    }

    @Command(name = "rotate", description = "Gives a key a new secret. The old one ends at once.")
    void rotate(
            @Parameters(paramLabel = "NAME") String name,
            @Option(names = "--expires-at", paramLabel = "TIME", description = "A new expiry.") @Nullable
                    String expiresAt,
            @Mixin Output out) {
        out.print(
                Client.fromEnvironment()
                        .json(
                                "POST",
                                "/keys/" + Client.escape(name) + "/rotate",
                                Json.MAPPER
                                        .createObjectNode()
                                        .put("expiresAt", expiresAt)
                                        .toString()),
                KeyCommands::secret);
    }

    @Command(
            name = "revoke",
            description = "Ends a key, and lists its warnings that are on air or may yet be. It can be repeated.")
    void revoke(
            @Parameters(paramLabel = "NAME") String name,
            @Option(
                            names = "--cancel",
                            paramLabel = "WHICH",
                            description = "Cancels its warnings too: scheduled, or all.")
                    @Nullable
                    String cancel,
            @Mixin Output out) {
        out.print(
                Client.fromEnvironment()
                        .json(
                                "POST",
                                "/keys/" + Client.escape(name) + "/revoke",
                                Json.MAPPER
                                        .createObjectNode()
                                        .put("cancel", cancel)
                                        .toString()),
                answer -> "The key of " + name + " is revoked."
                        + warnings("These of its warnings have been cancelled:", answer.path("cancelled"))
                        + warnings(
                                "These of its warnings go on; --cancel scheduled or --cancel all ends them:",
                                answer.path("remaining")));
    }

    @Command(
            name = "create",
            description = "Makes a key and prints it, once. The flags for an area limit it to that area.",
            sortOptions = false,
            abbreviateSynopsis = true)
    static final class Create implements Callable<Integer> {
        @Parameters(paramLabel = "NAME")
        String name;

        @Option(names = "--role", required = true, description = "viewer, sender, approver or admin.")
        String role = "";

        @Option(names = "--expires-at", paramLabel = "TIME", description = "Such as 2028-01-01T00:00:00Z.")
        @Nullable
        String expiresAt;

        @Option(names = "--category", split = ",", description = "Only these categories.")
        @Nullable
        List<String> categories;

        @Option(
                names = "--identifier",
                split = ",",
                description = "Only these Message Identifiers, beside any categories.")
        @Nullable
        List<Integer> identifiers;

        @Mixin
        AreaFlags area;

        @Option(names = "--own-warnings-only", description = "It neither sees nor changes those of others.")
        boolean own;

        @Option(names = "--whole-network", description = "It may send to the whole network.")
        boolean wholeNetwork;

        @Option(names = "--rate", description = "Requests a second.")
        @Nullable
        Integer rate;

        @Mixin
        Output output;

        @Override
        public Integer call() throws IOException {
            ObjectNode request = Json.MAPPER
                    .createObjectNode()
                    .put("name", name)
                    .put("role", role)
                    .put("expiresAt", expiresAt)
                    .putPOJO("categories", categories)
                    .putPOJO("messageIdentifiers", identifiers)
                    .put("ownWarningsOnly", own ? true : null)
                    .put("wholeNetwork", wholeNetwork ? true : null)
                    .put("requestsPerSecond", rate);
            output.print(
                    Client.fromEnvironment()
                            .json("POST", "/keys", Json.MAPPER.writeValueAsString(area.addTo(request, output.command))),
                    KeyCommands::secret);
            return 0;
        }
    }

    private static String warnings(String heading, JsonNode warnings) {
        List<String> fields = List.of("id", "state", "messageIdentifier", "startsAt", "owner");
        List<List<String>> rows = warnings.valueStream()
                .map(warning -> fields.stream()
                        .map(field -> warning.path(field).asString())
                        .toList())
                .toList();
        return rows.isEmpty() ? "" : "\n\n" + heading + "\n" + Tables.of(fields, rows);
    }

    private static String secret(JsonNode key) {
        return "The key of " + key.path("name").asString() + " is shown only once:\n\n  export CBC_KEY="
                + key.path("key").asString();
    }

    private static List<String> row(JsonNode key) {
        String limits = Stream.of(
                        "categories",
                        "messageIdentifiers",
                        "area",
                        "ownWarningsOnly",
                        "wholeNetwork",
                        "requestsPerSecond")
                .filter(field -> key.has(field) && !key.get(field).toString().equals("false"))
                .map(field -> key.get(field).isBoolean() || key.get(field).isObject()
                        ? field
                        : field + "=" + key.get(field).toString().replaceAll("[\\[\\]\"]", ""))
                .collect(joining(" "));
        return List.of(
                key.path("name").asString(),
                key.path("role").asString(),
                key.path("state").asString(),
                key.path("expiresAt").asString(""),
                limits);
    }
}
