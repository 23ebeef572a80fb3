package org.cellbroadcast.cli;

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

    void print(List<JsonNode> items, Function<List<JsonNode>, String> forPeople) {
        print(Json.MAPPER.createArrayNode().addAll(items), all -> forPeople.apply(items));
    }
}
