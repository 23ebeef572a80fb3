package org.cellbroadcast.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.cellbroadcast.text.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "send",
        description = "Sends a warning, from a file in JSON, YAML or CAP, or from flags.",
        sortOptions = false,
        abbreviateSynopsis = true,
        footer = {
            "%nExamples:",
            "  cbc send examples/flood.json --wait",
            "  cbc send --category exercise --text 'This is a drill.' \\",
            "      --circle 52.0,5.1,3000 --count 10"
        })
final class SendCommand extends Change {
    /** The options that say how to send, and not what. */
    private static final Set<String> MANNER =
            Set.of("--preview", "--profile", "--idempotency-key", "--yes", "--wait", "--json");

    @Parameters(paramLabel = "FILE", arity = "0..1", description = "The request; - for standard input.")
    @Nullable
    String file;

    @Option(names = "--category", description = "Such as extreme, exercise or tsunami.")
    @Nullable
    String category;

    @Option(names = "--text", description = "Give it once for each language.")
    List<String> texts = new ArrayList<>();

    @Option(names = "--language", split = ",", description = "Of each text, in the same order. Default: en.")
    List<String> languages = List.of("en");

    @Mixin
    AreaFlags area;

    @Option(names = "--whole-network", description = "In place of an area.")
    boolean wholeNetwork;

    @Option(names = "--geofence", description = "Also send the shapes to handsets.")
    boolean geofence;

    @Option(names = "--every", paramLabel = "SECONDS", description = "The repetition period. Default: 60.")
    @Nullable
    Integer period;

    @Option(names = "--count", description = "The number of broadcasts. Default: until cancelled.")
    @Nullable
    Integer count;

    @Option(names = "--starts-at", paramLabel = "TIME", description = "With its zone, such as 2027-01-15T12:00:00Z.")
    @Nullable
    String startsAt;

    @Option(names = "--expires-at", paramLabel = "TIME", description = "Likewise.")
    @Nullable
    String expiresAt;

    @Option(names = "--preview", description = "Show what it would become, and send nothing.")
    boolean preview;

    @Option(
            names = {"-y", "--yes"},
            description = "On a terminal, do not ask before a live alert.")
    boolean yes;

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
        CommandLine command = output.command.commandLine();
        boolean flags = command.getParseResult().matchedOptions().stream()
                .anyMatch(option -> !MANNER.contains(option.longestName()));
        if (flags == (file != null)) {
            throw new CommandLine.ParameterException(command, "give either a FILE, or the warning as flags");
        }
        byte[] octets = file == null ? new byte[0] : Input.octets(file);
        boolean cap = Input.isXml(octets);
        byte[] body = cap ? octets : (file == null ? fromFlags() : Input.json(file, octets)).getBytes(UTF_8);
        List<String> headers = new ArrayList<>(List.of(
                "Content-Type", cap ? "application/cap+xml" : "application/json", "Accept", "application/json"));
        if (key != null) {
            headers.addAll(List.of("Idempotency-Key", key));
        }
        String query = "?" + waitParameter() + (cap && profile != null ? "&profile=" + Client.escape(profile) : "");
        Function<String, JsonNode> post = route -> Client.fromEnvironment()
                .call(
                        "POST",
                        (cap ? "/cap" : "/warnings") + route + query,
                        new ByteArrayInputStream(body),
                        headers.toArray(String[]::new));
        if (preview) {
            JsonNode answer = post.apply("/preview");
            output.print(answer, Tables::warning);
            return answer.path("problems").isEmpty() ? 0 : Cbc.REFUSED;
        }
        if (!yes) {
            Terminal.confirm(() -> post.apply("/preview"), command.getErr());
        }
        return report(post.apply(""));
    }

    private String fromFlags() throws IOException {
        if (!texts.isEmpty() && texts.size() != languages.size()) {
            throw new CommandLine.ParameterException(
                    output.command.commandLine(), "give one --language for each --text");
        }
        ObjectNode request = Json.MAPPER
                .createObjectNode()
                .put("category", category)
                .put("repetitionSeconds", period)
                .put("numberOfBroadcasts", count)
                .put("startsAt", startsAt)
                .put("expiresAt", expiresAt)
                .put("geofence", geofence ? true : null);
        for (int i = 0; i < texts.size(); i++) {
            if (texts.get(i).contains("\uFFFD")) {
                throw new IllegalArgumentException(
                        "this locale cannot pass the text's characters on; set LANG=C.UTF-8, or put it in a file");
            }
            request.withArrayProperty("texts")
                    .addObject()
                    .put("language", languages.get(i))
                    .put("text", texts.get(i));
        }
        area.addTo(request, output.command);
        if (wholeNetwork) {
            request.withObjectProperty("area").put("wholeNetwork", true);
        }
        return Json.MAPPER.writeValueAsString(request.removeNulls());
    }
}
