package org.cellbroadcast.cli;

import java.time.Duration;
import java.util.List;
import java.util.Stack;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A command that changes a warning or a campaign, and can wait for the network. */
abstract class Change implements Callable<Integer> {
    private static final List<String> UNDONE = List.of("pending", "uncertain", "failed", "stopping");
    private static final Duration POLL = Duration.ofMillis(500);

    /** What a pool says of an area that is another's. */
    private static final Pattern NOT_ITS_AREA =
            Pattern.compile("(tracking-area|cell-identity|lai-or-lac|service-area-identity)-not-valid.*");

    @Option(
            names = "--wait",
            arity = "0..1",
            paramLabel = "SECONDS",
            fallbackValue = "30",
            parameterConsumer = Seconds.class,
            description = "Wait until the network has answered, and show how it goes; by default for up to 30 s.")
    int wait;

    @Mixin
    Output output;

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

    /** The server holds the first answer for a moment, which is enough for most. */
    String waitParameter() {
        return "wait=" + Math.min(wait, 1);
    }

    int change(String method, String path, String body, String... headers) {
        return report(Client.fromEnvironment().json(method, path + "?" + waitParameter(), body, headers));
    }

    /** Follows a warning or a campaign until it has settled, prints it, and returns the exit code. */
    int report(JsonNode first) {
        boolean campaign = first.has("counts");
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(wait - 1L);
        JsonNode latest = first;
        String told = "";
        try {
            while (wait > 0
                    && first.has("id")
                    && warningsOf(latest).anyMatch(Change::isUnsettled)
                    && deadline - System.nanoTime() > 0) {
                String progress = Tables.cells(latest.path("delivery"));
                // With --json nothing but the answer is printed, unless a person is watching.
                if (!progress.equals(told) && (!output.json || Terminal.isInteractive())) {
                    output.command.commandLine().getErr().println("Waiting. Cells: " + progress);
                }
                told = progress;
                LockSupport.parkNanos(POLL.toNanos());
                latest = ((ObjectNode) first).setAll((ObjectNode) Client.fromEnvironment()
                        .get((campaign ? "/campaigns/" : "/warnings/")
                                + first.get("id").asString()));
            }
        } catch (Cbc.Failure e) {
            // The change is committed, so this must not look like a failure to send.
            output.command
                    .commandLine()
                    .getErr()
                    .println("cbc: it was accepted, but its progress cannot be read: "
                            + Tables.printable(String.valueOf(e.getMessage())));
        }
        output.print(latest, campaign ? Tables::campaign : Tables::warning);
        if (latest.path("dryRun").asBoolean(false)) {
            return 0;
        }
        if (latest.path("state").asString("").equals("rejected")) {
            return Cbc.REFUSED;
        }
        if (latest.path("state").asString("").equals("awaiting-approval")
                || warningsOf(latest)
                        .anyMatch(it -> it.at("/approval/state").asString("").equals("pending"))) {
            return Cbc.AWAITING_APPROVAL;
        }
        return wait > 0 && warningsOf(latest).anyMatch(Change::isUndone) ? Cbc.INCOMPLETE : 0;
    }

    /** Less those that have yet to start. */
    private static Stream<JsonNode> warningsOf(JsonNode answer) {
        return (answer.has("counts") ? answer.path("warnings").valueStream() : Stream.of(answer))
                .filter(warning -> !warning.path("state").asString("").equals("scheduled")
                        || warning.at("/approval/state").asString("").equals("pending"));
    }

    private static boolean isUnsettled(JsonNode warning) {
        return !warning.path("state").asString("").equals("scheduled")
                && warning.at("/delivery/pools")
                        .valueStream()
                        .anyMatch(pool -> pool.path("state").asString().matches("pending|stopping"));
    }

    /** What has no pool of its own is offered to all, so it is no failure that one of them does not know it. */
    private static boolean isUndone(JsonNode warning) {
        JsonNode delivery = warning.path("delivery");
        List<JsonNode> concerned = delivery.path("pools")
                .valueStream()
                .filter(pool -> !pool.path("state").asString().equals("failed")
                        || !NOT_ITS_AREA
                                .matcher(pool.path("cause").asString(""))
                                .matches())
                .toList();
        return delivery.has("failedAreas")
                || UNDONE.stream().anyMatch(state -> delivery.path(state).asInt(0) > 0)
                || concerned.stream()
                        .anyMatch(pool -> UNDONE.contains(pool.path("state").asString()))
                || (concerned.isEmpty() && warning.path("state").asString("").equals("active"));
    }
}
