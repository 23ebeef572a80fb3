package org.cellbroadcast.cap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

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

    /** The same in a category that needs approval. */
    static Cap held(Cap message) {
        return message.with("urgency", "Expected");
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
