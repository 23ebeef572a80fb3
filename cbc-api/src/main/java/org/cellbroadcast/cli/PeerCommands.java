package org.cellbroadcast.cli;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "peers",
        description = "Lists the core nodes and the state of their links.",
        footer = "%nExample: echo '{\"protocol\": \"sbcap\", \"host\": \"mme1\"}' | cbc peers put mme1 -")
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
            @Parameters(paramLabel = "FILE", description = "Its settings in JSON or YAML; - for standard input.")
                    String file,
            @Mixin Output out)
            throws IOException {
        out.print(
                Client.fromEnvironment().json("PUT", "/peers/" + Client.escape(name), Input.json(file)),
                peer -> table(List.of(peer)));
    }

    @Command(name = "delete", description = "Removes a peer.")
    void delete(
            @Parameters(paramLabel = "NAME") String name,
            @Option(names = "--force", description = "Even if it carries warnings.") boolean force) {
        Client.fromEnvironment().call("DELETE", "/peers/" + Client.escape(name) + "?force=" + force, null);
    }

    @Command(name = "test", description = "Tests the way through a PWS-IWF to one cell or tracking area.")
    int test(
            @Parameters(paramLabel = "NAME") String name,
            @Option(names = "--area", description = "A cell or tracking area; by default a cell of its pool.") @Nullable
                    String area,
            @Mixin Output out) {
        JsonNode result = Client.fromEnvironment()
                .json(
                        "POST",
                        "/peers/" + Client.escape(name) + "/test"
                                + (area == null ? "" : "?area=" + Client.escape(area)),
                        "");
        out.print(result, it -> Tables.of(List.of(it), "accepted", "cells", "emptyNodes", "cause"));
        return result.path("accepted").asBoolean() ? 0 : Cbc.INCOMPLETE;
    }

    private static String table(List<JsonNode> peers) {
        List<JsonNode> rows = peers.stream()
                .map(peer -> {
                    JsonNode url = peer.has("url") ? peer.get("url") : peer.at("/nrf/url");
                    return url.isMissingNode() ? peer : ((ObjectNode) peer.deepCopy()).set("host", url);
                })
                .toList();
        return Tables.of(rows, "name", "pool", "protocol", "transport", "host", "port", "state", "problem");
    }
}
