package org.cellbroadcast.cbsp;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.transport.Framing;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** One CBSP message: a type, three octets of length, then its elements in the order given (TS 48.049 8.1). */
public record CbspMessage(Type type, List<Value<?>> elements) {
    private static final int HEADER = 4;

    /** The message types, in the order of their codes, which start at 1. */
    public enum Type {
        WRITE_REPLACE,
        WRITE_REPLACE_COMPLETE,
        WRITE_REPLACE_FAILURE,
        KILL,
        KILL_COMPLETE,
        KILL_FAILURE,
        LOAD_QUERY,
        LOAD_QUERY_COMPLETE,
        LOAD_QUERY_FAILURE,
        MESSAGE_STATUS_QUERY,
        MESSAGE_STATUS_QUERY_COMPLETE,
        MESSAGE_STATUS_QUERY_FAILURE,
        SET_DRX,
        SET_DRX_COMPLETE,
        SET_DRX_FAILURE,
        RESET,
        RESET_COMPLETE,
        RESET_FAILURE,
        RESTART,
        FAILURE,
        ERROR_INDICATION,
        KEEP_ALIVE,
        KEEP_ALIVE_COMPLETE;

        int code() {
            return List.of(values()).indexOf(this) + 1;
        }

        String title() {
            return name().replace('_', '-');
        }
    }

    public record Value<T>(Element<T> element, T value) {
        void writeTo(ByteBuf out) {
            element.writer().accept(out.writeByte(element.id()), value);
        }
    }

    /** A message that cannot be acted on, with the cause for an Error Indication. */
    public static final class Faulty extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        final int cbspCause;

        Faulty(int cause, String message) {
            super(message);
            this.cbspCause = cause;
        }
    }

    /** Holds the JSON mapper, so that it is created only when it is first needed. */
    private static final class Json {
        static final JsonMapper MAPPER = JsonMapper.builder()
                .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                .build();
    }

    public static CbspMessage of(Type type) {
        return new CbspMessage(type, List.of());
    }

    public static UnaryOperator<ChannelHandler> framing() {
        return Framing.by(in -> in.readableBytes() < HEADER ? HEADER : HEADER + in.getUnsignedMedium(1));
    }

    /** Returns this message with one more element, or unchanged if the value is null. */
    public <T> CbspMessage with(Element<T> element, @Nullable T value) {
        return value == null
                ? this
                : new CbspMessage(
                        type,
                        Stream.concat(elements.stream(), Stream.of(new Value<>(element, value)))
                                .toList());
    }

    @SuppressWarnings("unchecked") // A value is of its own element's type.
    public <T> List<T> all(Element<T> element) {
        return elements.stream()
                .filter(it -> it.element().id() == element.id())
                .map(it -> (T) it.value())
                .toList();
    }

    public <T> Optional<T> find(Element<T> element) {
        return all(element).stream().findFirst();
    }

    public <T> T get(Element<T> element) {
        return find(element)
                .orElseThrow(() -> new Faulty(CbspCause.ELEMENT_MISSING, type.title() + " lacks " + element.name()));
    }

    public Octets encode() {
        ByteBuf out = Unpooled.buffer().writeByte(type.code()).writeMedium(0);
        elements.forEach(element -> element.writeTo(out));
        return Octets.of(ByteBufUtil.getBytes(out.setMedium(1, out.writerIndex() - HEADER)));
    }

    /** Decodes one message, and throws {@link Faulty} if it cannot be acted on. */
    public static CbspMessage decode(Octets octets) {
        ByteBuf in = Unpooled.wrappedBuffer(octets.toArray());
        if (octets.length() < HEADER || in.getUnsignedMedium(1) != octets.length() - HEADER) {
            throw new Faulty(CbspCause.VALUE_INVALID, "the length in the header is not that of the message");
        }
        if (octets.at(0) < 1 || octets.at(0) > Type.values().length) {
            throw new Faulty(CbspCause.UNRECOGNISED_MESSAGE, "there is no message type " + octets.at(0));
        }
        List<Value<?>> elements = new ArrayList<>();
        for (in.skipBytes(HEADER); in.isReadable(); ) {
            int id = in.readUnsignedByte();
            elements.add(read(
                    Element.ALL.stream()
                            .filter(it -> it.id() == id)
                            .findFirst()
                            .orElseThrow(() -> new Faulty(CbspCause.NOT_RECOGNISED, "there is no element " + id)),
                    in));
        }
        return new CbspMessage(Type.values()[octets.at(0) - 1], elements);
    }

    private static <T> Value<T> read(Element<T> element, ByteBuf in) {
        try {
            return new Value<>(element, element.reader().apply(in));
        } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
            throw new Faulty(
                    CbspCause.VALUE_INVALID,
                    element.name() + ": "
                            + (e instanceof IllegalArgumentException ? e.getMessage() : "the octets end too early"));
        }
    }

    public JsonNode toJson() {
        ObjectNode json = Json.MAPPER.createObjectNode().put("message", type.title());
        ArrayNode list = json.putArray("elements");
        elements.forEach(it -> list.addObject()
                .put("id", it.element().id())
                .put("name", it.element().name())
                .set("value", Json.MAPPER.valueToTree(it.value())));
        return json;
    }

    /** The inverse of {@link #toJson()}. Elements are known by their names. */
    public static CbspMessage fromJson(JsonNode json) {
        Type type = Arrays.stream(Type.values())
                .filter(it -> it.title().equals(json.path("message").asString("")))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("message must be a name such as WRITE-REPLACE"));
        return new CbspMessage(
                type,
                json.path("elements")
                        .valueStream()
                        .<Value<?>>map(item -> fromJson(
                                item.path("value"),
                                Element.ALL.stream()
                                        .filter(it -> it.name()
                                                .equals(item.path("name").asString("")))
                                        .findFirst()
                                        .orElseThrow(() -> new IllegalArgumentException(
                                                "there is no element " + item.path("name")))))
                        .toList());
    }

    private static <T> Value<T> fromJson(JsonNode value, Element<T> element) {
        try {
            Value<T> read = new Value<>(element, requireNonNull(Json.MAPPER.treeToValue(value, element.type())));
            read.writeTo(Unpooled.buffer());
            return read;
        } catch (RuntimeException e) {
            throw new IllegalArgumentException(
                    element.name() + " has no such value; cbc decode cbsp shows the form", e);
        }
    }
}
