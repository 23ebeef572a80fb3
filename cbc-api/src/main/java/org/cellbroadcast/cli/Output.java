package org.cellbroadcast.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.util.List;
import java.util.function.Function;
import org.cellbroadcast.text.Json;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import tools.jackson.databind.JsonNode;

/** The choice between tables and JSON. */
final class Output {
    @Option(names = "--json", description = "Print the server's objects whole, as JSON.")
    boolean json;

    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    void print(JsonNode answer, Function<JsonNode, String> forPeople) {
        command.commandLine()
                .getOut()
                .println(json ? answer.toPrettyString() : Tables.printable(forPeople.apply(answer)));
    }

    /** Prints an answer as it comes, however long it is. */
    void copy(String path) {
        PrintWriter out = command.commandLine().getOut();
        Client.fromEnvironment().stream(
                "GET", path, null, answer -> new InputStreamReader(answer, UTF_8).transferTo(out));
        if (out.checkError() || System.out.checkError()) {
            throw new Cbc.Failure(Cbc.REFUSED, "the output could not be written");
        }
    }

    void print(List<JsonNode> items, Function<List<JsonNode>, String> forPeople) {
        print(Json.MAPPER.createArrayNode().addAll(items), all -> forPeople.apply(items));
    }
}
