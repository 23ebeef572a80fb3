package org.cellbroadcast.cap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Pattern;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.TownsTest;
import tools.jackson.databind.JsonNode;

/** Posts the messages in {@code cap/} among the test resources, which are written for the four towns. */
abstract class SenderTest extends TownsTest {
    private static final Instant WRITTEN_FOR = Instant.parse("2027-01-15T10:00:00Z");

    private final Duration shift = Duration.between(WRITTEN_FOR, CLOCK.instant());
    private final String sender = UUID.randomUUID().toString();

    static String resource(String name) {
        try (InputStream in = SenderTest.class.getResourceAsStream("/cap/" + name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The file as if it were written for now, by a sender of this test alone. */
    Cap file(String name) {
        return new Cap(Pattern.compile("2027-[-\\dT:]+\\+00:00")
                .matcher(resource(name + ".xml").replace("office.example", sender))
                .replaceAll(time -> OffsetDateTime.parse(time.group())
                        .toInstant()
                        .plus(shift)
                        .toString()));
    }

    static JsonNode preview(Cap message, String query) {
        return message.post(rest, "/cap/preview" + query).expect(200);
    }

    /** Each message as its identifier and text, or else the first problem. */
    static String messages(Cap message, String query) {
        return messages(preview(message, query), "message");
    }

    /** Each message of a preview as its identifier and text, or else that part of the first problem. */
    static String messages(JsonNode preview, String part) {
        return preview.path("problems").isEmpty()
                ? preview.path("messages")
                        .valueStream()
                        .map(it -> it.path("messageIdentifier") + " "
                                + it.path("text").asString())
                        .collect(joining(" | "))
                : "refused: " + preview.at("/problems/0/" + part).asString();
    }

    static Rest.Answer post(Cap message, String query) {
        return message.post(rest, "/cap?wait=30" + query, "Accept", "application/json");
    }

    static List<String> outcomes(String query, Cap... messages) {
        return Arrays.stream(messages)
                .map(message -> post(message, query))
                .map(answer -> answer.json().path("outcome").asString(answer.status() + " " + answer.text()))
                .toList();
    }

    /** The next message of a series, with another text and area. */
    static Cap update(Cap before, String text, int firstTown, int lastTown) {
        return before.next("Update").with("headline", text).with("polygon", polygon(firstTown, lastTown));
    }

    /** An info block that lasts for some hours. */
    String block(String language, String text, int firstTown, int lastTown) {
        return file("fork-1-alert")
                .with("language", language)
                .with("headline", text)
                .with("polygon", polygon(firstTown, lastTown))
                .xml()
                .replaceFirst("(?s).*(<info>.*</info>).*", "$1");
    }

    /** The same block between two times, which are given in seconds from the start of the test. */
    String timed(String block, long from, long until) {
        Instant start = WRITTEN_FOR.plus(shift);
        return block.replaceFirst(
                "<expires>.*</expires>",
                "<effective>%s</effective><expires>%s</expires>"
                        .formatted(start.plusSeconds(from), start.plusSeconds(until)));
    }

    static Cap withBlocks(Cap message, String... blocks) {
        return new Cap(message.xml().replaceFirst("(?s)<info>.*</info>", String.join("", blocks)));
    }

    static Cap withGeocodes(Cap message, String scheme, Object... values) {
        String codes = Arrays.stream(values)
                .map(it -> pair("geocode", scheme, it.toString()))
                .collect(joining());
        return new Cap(message.xml().replaceFirst("<polygon>.*</polygon>", codes));
    }

    static Cap later(Cap message, long seconds) {
        return message.with(
                "sent", Instant.parse(message.get("sent")).plusSeconds(seconds).toString());
    }

    /** Posts messages, each of which must get an Ack. */
    static void acknowledged(String query, Cap... messages) {
        Arrays.stream(messages)
                .map(it -> post(it, query))
                .forEach(it -> assertThat(it.status()).as(it.text()).isIn(200, 201));
    }

    /** The same in a category that needs approval. */
    static Cap held(Cap message) {
        return message.replace("<urgency>Immediate<", "<urgency>Expected<");
    }

    /** Posts each message, and has all that it leaves pending approved. */
    static void approved(Cap... messages) {
        Rest approver = key("'role': 'approver'");
        for (Cap message : messages) {
            acknowledged("", message);
            rest.items("/approvals")
                    .forEach(warning -> decide(approver, "approve", warning).expect(200));
        }
    }

    static Rest.Answer decide(Rest approver, String verb, JsonNode warning) {
        String path = "/warnings/" + warning.path("id").asString();
        return approver.call(
                "POST",
                path + "/" + verb + "?wait=30",
                "{'version': " + rest.get(path).at("/approval/version") + "}");
    }

    static String polygon(int firstTown, int lastTown) {
        double west = longitudeOf(firstTown) - 0.05;
        double east = longitudeOf(lastTown) + 0.05;
        return String.format(
                Locale.ROOT, "49.95,%1$.2f 49.95,%2$.2f 50.05,%2$.2f 50.05,%1$.2f 49.95,%1$.2f", west, east);
    }

    static String pair(String element, String name, String value) {
        return "<%1$s><valueName>%2$s</valueName><value>%3$s</value></%1$s>".formatted(element, name, value);
    }
}
