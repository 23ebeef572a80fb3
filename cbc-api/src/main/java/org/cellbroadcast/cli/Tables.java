package org.cellbroadcast.cli;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Output for people. */
final class Tables {
    private static final List<String> STATES =
            List.of("broadcasting", "accepted", "pending", "uncertain", "failed", "stopping", "stopped", "replaced");

    private Tables() {}

    /** Keeps what others wrote from steering the terminal. */
    static String printable(String text) {
        return text.replaceAll("[\\p{Cc}\\u202A-\\u202E\\u2066-\\u2069&&[^\\n]]", "?");
    }

    /** The headings are the names of fields. */
    static String of(List<JsonNode> items, String... fields) {
        return of(
                List.of(fields),
                items.stream()
                        .map(item -> Arrays.stream(fields)
                                .map(field -> item.path(field).asString(""))
                                .toList())
                        .toList());
    }

    static String of(List<String> headings, List<List<String>> body) {
        List<List<String>> rows = Stream.concat(
                        Stream.of(headings.stream()
                                .map(it -> it.replaceAll("(?<=[a-z])(?=[A-Z])", " ")
                                        .toUpperCase(Locale.ROOT))
                                .toList()),
                        body.stream())
                .toList();
        int[] widths = IntStream.range(0, headings.size())
                .map(i ->
                        rows.stream().mapToInt(row -> row.get(i).length()).max().orElse(0))
                .toArray();
        return rows.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(i -> row.get(i).replace('\n', ' ')
                                + " ".repeat(widths[i] - row.get(i).length()))
                        .collect(joining("  "))
                        .stripTrailing())
                .collect(joining("\n"));
    }

    static String cut(String text, int characters) {
        return text.codePointCount(0, text.length()) > characters
                ? text.substring(0, text.offsetByCodePoints(0, characters)) + "..."
                : text;
    }

    static String warnings(List<JsonNode> items) {
        return of(
                List.of("id", "state", "MI", "SN", "cells", "text"),
                items.stream()
                        .map(warning -> {
                            JsonNode first = warning.path("messages").path(0);
                            return List.of(
                                    warning.path("id").asString(),
                                    warning.path("state").asString(),
                                    first.path("messageIdentifier").asString(),
                                    first.path("serialNumber").asString(),
                                    cells(warning.path("delivery")),
                                    cut(
                                            first.path("text")
                                                    .asString(first.path("warningTypeName")
                                                            .asString("")),
                                            40));
                        })
                        .toList());
    }

    static String campaign(JsonNode campaign) {
        String title = campaign.has("id")
                ? "Campaign " + campaign.path("id").asString()
                : "Dry run; nothing was sent. Campaign";
        List<JsonNode> warnings = campaign.path("warnings").valueStream().toList();
        return title + " '" + campaign.path("name").asString() + "': "
                + campaign.path("state").asString()
                + (campaign.has("nextRunAt")
                        ? "\nNext run: " + campaign.path("nextRunAt").asString()
                        : "")
                + (campaign.has("lastRun")
                        ? "\nLast run: " + campaign.path("lastRunAt").asString() + ", "
                                + campaign.path("lastRun").asString()
                        : "")
                + campaign.path("entries")
                        .valueStream()
                        .map(entry -> "\nEach run sends: " + cut(entry.toString(), 4000))
                        .collect(joining())
                + (warnings.isEmpty() ? "" : "\n" + warnings(warnings))
                + warnings.stream()
                        .map(Tables::notices)
                        .flatMap(String::lines)
                        .filter(line -> !line.isEmpty())
                        .distinct()
                        .map(line -> "\n" + line)
                        .collect(joining());
    }

    /** With every text whole, for someone who is about to send it. */
    static String campaignInFull(JsonNode campaign) {
        return campaign(campaign)
                + campaign.path("warnings")
                        .valueStream()
                        .map(warning ->
                                "\nFrom " + warning.path("startsAt").asString() + ":" + messages(warning) + "\n  In "
                                        + (warning.path("approval").isObject()
                                                ? warning.at("/approval/cells")
                                                : warning.at("/delivery/cells"))
                                        + " cells")
                        .collect(joining());
    }

    /** The answer to a CAP message starts with a note, and may concern no warning. */
    static String warning(JsonNode answer) {
        return Stream.of(answer.path("note").asString(""), answer.has("messages") ? details(answer) : "")
                .filter(it -> !it.isEmpty())
                .collect(joining("\n"));
    }

    private static String details(JsonNode warning) {
        StringBuilder text = new StringBuilder(
                warning.has("id")
                        ? "Warning " + warning.path("id").asString() + ", version "
                                + warning.path("version").asInt() + ": "
                                + warning.path("state").asString()
                        : "Preview; nothing was sent");
        JsonNode approval = warning.path("approval");
        boolean held = approval.path("version").equals(warning.path("version"))
                && !approval.path("state").asString().equals("approved");
        if (!held) {
            text.append(messages(warning)).append(delivery(warning.path("delivery")));
        }
        if (approval.isObject()) {
            text.append("\nVersion %s, by %s: %s%s%s"
                    .formatted(
                            approval.path("version"),
                            approval.path("requestedBy").asString(),
                            approval.has("request")
                                    ? "awaits approval"
                                    : approval.path("state").asString() + " by "
                                            + approval.path("decidedBy").asString(),
                            approval.has("reason") ? ": " : "",
                            approval.path("reason").asString("")));
        }
        if (held || approval.has("request")) {
            text.append(messages(approval))
                    .append("\n  In ")
                    .append(approval.path("wholeNetwork").asBoolean() ? "the WHOLE NETWORK, with " : "")
                    .append(approval.path("cells"))
                    .append(" cells");
            Stream.of("area", "startsAt", "expiresAt", "repetitionSeconds", "numberOfBroadcasts")
                    .filter(approval.path("request")::has)
                    .forEach(field -> text.append("\n  ")
                            .append(field)
                            .append(": ")
                            .append(cut(approval.path("request").get(field).toString(), 200)));
        }
        return text + notices(warning) + problems(warning);
    }

    private static String messages(JsonNode warning) {
        StringBuilder text = new StringBuilder();
        for (JsonNode message : warning.path("messages")) {
            int pages = message.path("pages").asInt();
            text.append("\n  [%s] MI %s  SN %s  %s %s%s%s"
                    .formatted(
                            message.path("id").asString(),
                            message.path("messageIdentifier"),
                            message.path("serialNumber"),
                            pages,
                            pages == 1 ? "page" : "pages",
                            message.has("warningTypeName")
                                    ? "  ETWS "
                                            + message.path("warningTypeName").asString()
                                    : "",
                            message.path("cancelled").asBoolean() ? "  cancelled" : ""));
            if (message.has("startsAt")) {
                text.append("\n    From ")
                        .append(message.path("startsAt").asString())
                        .append(" until ")
                        .append(message.path("endsAt").asString("it is cancelled"));
            }
            message.path("text")
                    .asString("")
                    .lines()
                    .forEach(line -> text.append("\n      ").append(line));
        }
        return text.toString();
    }

    private static String delivery(JsonNode delivery) {
        StringBuilder text = new StringBuilder("\nCells: ").append(cells(delivery));
        for (JsonNode pool : delivery.path("pools")) {
            text.append("\nPool ")
                    .append(pool.path("pool").asString())
                    .append(": ")
                    .append(pool.path("state").asString());
            text.append(
                    pool.path("cause").isString() ? ", " + pool.path("cause").asString() : "");
        }
        return text.toString();
    }

    static String cells(JsonNode delivery) {
        return delivery.path("cells").asInt()
                + STATES.stream()
                        .filter(state -> delivery.path(state).asInt() > 0)
                        .map(state -> ", " + delivery.path(state).asInt() + " " + state)
                        .collect(joining())
                + (delivery.has("failedAreas") ? "; areas that no pool took: " + delivery.get("failedAreas") : "");
    }

    static String notices(JsonNode answer) {
        return answer.path("notices")
                .valueStream()
                .map(notice -> "\nNotice: " + notice.asString())
                .collect(joining());
    }

    static String problems(JsonNode answer) {
        return answer.path("problems")
                .valueStream()
                .map(problem -> "\n  " + problem.path("field").asString() + ": "
                        + problem.path("message").asString())
                .collect(joining());
    }
}
