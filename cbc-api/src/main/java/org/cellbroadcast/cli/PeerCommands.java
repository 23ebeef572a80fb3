package org.cellbroadcast.cli;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(name = "peers", description = "Lists the core nodes and the state of their links.")
final class PeerCommands implements Runnable {
    @Mixin
    Output output;

    @Override
    public void run() {
        list(output);
    }

    @Command(name = "list", description = "Lists them.")
    void list(@Mixin Output out) {
        out.print(Client.fromEnvironment().list("/peers"), PeerCommands::table);
    }

    @Command(name = "put", description = "Adds or changes a peer.")
    void put(
            @Parameters(paramLabel = "NAME") String name,
            @Parameters(paramLabel = "FILE", description = "Its settings in JSON; - for standard input.") String file,
            @Mixin Output out)
            throws IOException {
        out.print(
                Client.fromEnvironment().json("PUT", "/peers/" + Client.escape(name), Input.text(file)),
                peer -> table(List.of(peer)));
    }

    @Command(name = "delete", description = "Removes a peer.")
    void delete(
            @Parameters(paramLabel = "NAME") String name,
            @Option(names = "--force", description = "Even if it carries warnings.") boolean force) {
        Client.fromEnvironment()
                .call(
                        "DELETE",
                        "/peers/" + Client.escape(name) + "?force=" + force,
                        HttpRequest.BodyPublishers.noBody());
    }

    private static String table(List<JsonNode> peers) {
        return Tables.of(peers, "name", "pool", "protocol", "transport", "host", "port", "state", "problem");
    }
}
