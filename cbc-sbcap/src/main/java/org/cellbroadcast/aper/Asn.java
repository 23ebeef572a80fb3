package org.cellbroadcast.aper;

import java.util.function.BiConsumer;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** An ASN.1 type whose values are {@code T}: its aligned PER, and its JSON with the names of the ASN.1 module. */
public record Asn<T>(
        BiConsumer<PerWriter, T> writer,
        Function<PerReader, T> reader,
        Function<T, JsonNode> toJson,
        Function<JsonNode, T> fromJson) {

    static final JsonNodeFactory JSON = JsonNodeFactory.instance;

    /** The same encoding for another Java type. A value that {@code to} rejects counts as not understood. */
    public <U> Asn<U> map(Function<T, U> to, Function<U, T> from) {
        return new Asn<>(
                (out, value) -> writer.accept(out, from.apply(value)),
                in -> {
                    T value = reader.apply(in);
                    try {
                        return to.apply(value);
                    } catch (IllegalArgumentException e) {
                        throw new PerException.NotUnderstood(String.valueOf(e.getMessage()));
                    }
                },
                toJson.compose(from),
                fromJson.andThen(to));
    }

    /** The same type, with its values shown as text in JSON. */
    public Asn<T> shownAs(Function<T, String> format, Function<String, T> parse) {
        return new Asn<>(
                writer, reader, value -> JSON.stringNode(format.apply(value)), json -> parse.apply(text(json)));
    }

    byte[] encode(T value) {
        PerWriter out = new PerWriter();
        writer.accept(out, value);
        return out.toArray();
    }

    T decode(byte[] octets) {
        PerReader in = new PerReader(octets);
        T value = reader.apply(in);
        in.expectEnd();
        return value;
    }

    static String text(JsonNode json) {
        expect(json.isString(), "a string", json);
        return json.asString();
    }

    static long number(JsonNode json) {
        expect(json.isIntegralNumber() && json.canConvertToLong(), "a whole number", json);
        return json.asLong();
    }

    static void expect(boolean met, String expected, JsonNode json) {
        if (!met) {
            String found = json.isMissingNode() ? "nothing" : json.toString();
            throw new IllegalArgumentException(
                    "expected " + expected + ", not " + found.substring(0, Math.min(60, found.length())));
        }
    }
}
