package org.cellbroadcast.cli;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.UUID;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "campaign",
        description = "Submits and follows campaigns: many warnings as one.",
        subcommands = {CampaignCommands.Submit.class, CampaignCommands.Cancel.class, CampaignCommands.Approve.class},
        footer = {
            "%nExamples:",
            "  cbc campaign submit examples/drill.yaml --dry-run",
            "  cbc campaign status 'Flood drill'"
        })
final class CampaignCommands implements Runnable {
    private static final String WHICH = "Its id, or its name.";

    @Mixin
    Output output;

    @Override
    public void run() {
        list(output);
    }

    @Command(name = "list", description = "Lists them, newest first.")
    void list(@Mixin Output out) {
        out.print(
                Client.fromEnvironment().list("/campaigns"),
                items -> Tables.of(items, "id", "state", "name", "owner", "nextRunAt", "lastRun"));
    }

    @Command(name = "status", aliases = "show", description = "Shows a campaign and its warnings.")
    void status(@Parameters(paramLabel = "CAMPAIGN", description = WHICH) String campaign, @Mixin Output out) {
        out.print(Client.fromEnvironment().get(path(campaign)), Tables::campaign);
    }

    @Command(
            name = "submit",
            description = "Submits a file in JSON or YAML, all or nothing. Doing so twice is harmless.",
            footer = "%nExample: cbc campaign submit examples/drill.yaml --wait")
    static final class Submit extends Change {
        @Parameters(paramLabel = "FILE", description = "- for standard input.")
        String file;

        @Option(names = "--dry-run", description = "Check it and show what it would become; send nothing.")
        boolean dryRun;

        @Option(
                names = {"-y", "--yes"},
                description = "On a terminal, do not ask before a live alert.")
        boolean yes;

        @Override
        public Integer call() throws IOException {
            byte[] document = Input.octets(file);
            Function<Boolean, JsonNode> post = dry -> Client.fromEnvironment()
                    .call(
                            "POST",
                            "/campaigns?dryRun=" + dry + "&" + waitParameter(),
                            new ByteArrayInputStream(document),
                            "Content-Type",
                            "application/yaml");
            if (!dryRun && !yes) {
                Terminal.confirm(
                        () -> post.apply(true), output.command.commandLine().getErr());
            }
            JsonNode answer = post.apply(dryRun);
            int code = report(answer);
            String state = answer.path("state").asString();
            if (answer.has("id") && state.matches("cancelled|finished")) {
                output.command
                        .commandLine()
                        .getErr()
                        .println("cbc: this file was submitted before and is " + state
                                + "; nothing was sent. To send it again, give it another name");
            }
            return state.equals("cancelled") ? Cbc.REFUSED : code;
        }
    }

    @Command(name = "cancel", description = "Cancels all its warnings and ends its recurrence.")
    static final class Cancel extends Change {
        @Parameters(paramLabel = "CAMPAIGN", description = WHICH)
        String campaign;

        @Override
        public Integer call() {
            // Looking the name up first could meet the rate limit.
            return isId(campaign)
                    ? change("POST", path(campaign) + "/cancel", "")
                    : report(Client.fromEnvironment()
                            .json(
                                    "POST",
                                    "/campaigns/cancel?name=" + Client.escape(campaign) + "&" + waitParameter(),
                                    ""));
        }
    }

    @Command(name = "approve", description = "Approves another's campaign as it was submitted.")
    static final class Approve extends Change {
        @Parameters(paramLabel = "ID", description = "Its id, since a name can pass to another file.")
        UUID id;

        @Override
        public Integer call() {
            return change("POST", "/campaigns/" + id + "/approve", "");
        }
    }

    private static boolean isId(String campaign) {
        return campaign.matches("\\p{XDigit}{8}-[-\\p{XDigit}]{27}");
    }

    private static String path(String campaign) {
        return "/campaigns/"
                + (isId(campaign)
                        ? campaign
                        : Client.fromEnvironment().list("/campaigns").stream()
                                .filter(it -> it.path("name").asString().equals(campaign))
                                .findFirst()
                                .orElseThrow(() -> new IllegalArgumentException("there is no campaign of that name"))
                                .path("id")
                                .asString());
    }
}
