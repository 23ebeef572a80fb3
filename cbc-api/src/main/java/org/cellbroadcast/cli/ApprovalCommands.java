package org.cellbroadcast.cli;

import static java.util.stream.Collectors.joining;

import org.cellbroadcast.text.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

final class ApprovalCommands {
    private ApprovalCommands() {}

    @Command(name = "approvals", description = "Lists what awaits approval.", footer = "%nExample: cbc approvals")
    static final class Queue implements Runnable {
        @Mixin
        Output output;

        @Override
        public void run() {
            output.print(
                    Client.fromEnvironment().list("/approvals"),
                    items -> items.isEmpty()
                            ? "Nothing awaits approval."
                            : items.stream().map(Tables::warning).collect(joining("\n\n")));
        }
    }

    @Command(
            name = "approve",
            description = "Approves one version of another's warning, which then goes on air.",
            footer = "%nExample: cbc approve 0194f7a2-... 1 --wait")
    static final class Approve extends Change {
        @Parameters(index = "0", paramLabel = "ID")
        String id;

        @Parameters(index = "1", paramLabel = "VERSION", description = "The one that you have read.")
        int version;

        @Override
        public Integer call() {
            return change("POST", WarningCommands.path(id) + "/approve", "{\"version\": " + version + "}");
        }
    }

    @Command(
            name = "reject",
            description = "Rejects a version. What is on air stays.",
            footer = "%nExample: cbc reject 0194f7a2-... 1 --reason 'Wrong county'")
    static final class Reject implements Runnable {
        @Parameters(index = "0", paramLabel = "ID")
        String id;

        @Parameters(index = "1", paramLabel = "VERSION")
        int version;

        @Option(names = "--reason", description = "For its sender and the audit log.")
        @Nullable
        String reason;

        @Mixin
        Output output;

        @Override
        public void run() {
            String body = Json.MAPPER
                    .createObjectNode()
                    .put("version", version)
                    .put("reason", reason)
                    .toString();
            output.print(
                    Client.fromEnvironment().json("POST", WarningCommands.path(id) + "/reject", body), Tables::warning);
        }
    }
}
