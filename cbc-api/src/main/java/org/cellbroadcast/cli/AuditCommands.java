package org.cellbroadcast.cli;

import static java.util.stream.Collectors.joining;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbroadcast.audit.AuditEntry;
import org.cellbroadcast.audit.Verifier;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.text.TextInput;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

@Command(
        name = "audit",
        description = "Lists, exports and verifies the audit log.",
        footer = {
            "%nExamples:",
            "  cbc audit --subject 0194f7a2-...",
            "  cbc audit export > audit.jsonl",
            "  cbc audit verify audit.jsonl"
        })
final class AuditCommands implements Runnable {
    @Mixin
    Filter filter;

    @Mixin
    Output output;

    static final class Filter {
        @Option(names = "--actor", description = "A key's name, oidc:SUBJECT or peer:NAME.")
        String actor = "";

        @Option(names = "--action", description = "Such as warning.send, or warning for all of those.")
        String action = "";

        @Option(names = "--subject", description = "The id of a warning or campaign; the name of a key or peer.")
        String subject = "";

        @Option(names = "--from", paramLabel = "TIME", description = "With its zone, such as 2027-01-15T00:00:00Z.")
        String from = "";

        @Option(names = "--to", paramLabel = "TIME", description = "Likewise.")
        String to = "";

        String query() {
            return Map.of("actor", actor, "action", action, "subject", subject, "from", from, "to", to)
                    .entrySet()
                    .stream()
                    .filter(it -> !it.getValue().isEmpty())
                    .map(it -> it.getKey() + "=" + Client.escape(it.getValue()))
                    .collect(joining("&", "?", ""));
        }
    }

    @Override
    public void run() {
        list(filter, output);
    }

    @Command(name = "list", description = "Lists entries, newest first.")
    void list(@Mixin Filter chosen, @Mixin Output out) {
        out.print(
                Client.fromEnvironment().list("/audit" + chosen.query()),
                entries -> Tables.of(
                        List.of("id", "at", "actor", "action", "subject", "detail"),
                        entries.stream()
                                .map(entry -> Stream.concat(
                                                Stream.of("id", "at", "actor", "action", "subject")
                                                        .map(field -> entry.path(field)
                                                                .asString()),
                                                Stream.of(Tables.cut(
                                                        entry.path("detail").toString(), 100)))
                                        .toList())
                                .toList()));
    }

    @Command(
            name = "export",
            description =
                    "Prints entries with their documents, one JSON object a line. Only a whole export can be verified.")
    void export(@Mixin Filter chosen) {
        output.copy("/audit/export" + chosen.query());
    }

    @Command(name = "verify", description = "Checks the chain of hashes: the server's, or that of an export.")
    void verify(
            @Parameters(paramLabel = "FILE", arity = "0..1", description = "An export; - for standard input.") @Nullable
                    String file,
            @Option(
                            names = "--head",
                            paramLabel = "HASH",
                            description = "The head that an earlier check printed; it must still be there.")
                    @Nullable
                    String head,
            @Mixin Output out)
            throws IOException {
        Verifier.Result result;
        if (file == null) {
            result = Client.fromEnvironment().stream("GET", "/audit/export", null, in -> verify(in, head));
        } else {
            try (InputStream in = Input.open(file)) {
                result = verify(in, head);
            }
        }
        out.print(
                Json.MAPPER.<JsonNode>valueToTree(result),
                it -> "Entries " + result.first() + " to " + result.last() + " are intact, up to " + result.until()
                        + ". Keep the head elsewhere: " + result.head());
    }

    private static Verifier.Result verify(InputStream export, @Nullable String head) throws IOException {
        Verifier verifier = new Verifier(head);
        BufferedReader lines = new BufferedReader(new TextInput(export, null));
        int number = 1;
        for (String line = lines.readLine(); line != null; line = lines.readLine(), number++) {
            try {
                if (!line.isBlank()) {
                    verifier.add(Json.MAPPER.readerFor(AuditEntry.class).readValue(line));
                }
            } catch (JacksonException e) {
                throw new IllegalArgumentException("line " + number + " is no audit entry", e);
            }
        }
        return verifier.finish();
    }
}
