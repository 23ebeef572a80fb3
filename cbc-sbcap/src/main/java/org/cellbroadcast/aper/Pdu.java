package org.cellbroadcast.aper;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.Octets;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * One message.
 *
 * @param type absent for a procedure that is not known, whose content is then not read
 */
public record Pdu(Header header, @Nullable MessageType type, List<Field> ies, List<Field> extensions) {

    public boolean is(MessageType other) {
        return type != null && type.name().equals(other.name());
    }

    @SuppressWarnings("unchecked") // A field holds a value of its own IE's type.
    public <T> Optional<T> find(Ie<T> ie) {
        for (List<Field> container : List.of(ies, extensions)) {
            for (Field field : container) {
                if (field.id() == ie.id() && field instanceof Field.Known<?> known) {
                    return Optional.of((T) known.value());
                }
            }
        }
        return Optional.empty();
    }

    /** For an IE whose presence a {@link Review} has shown. */
    public <T> T get(Ie<T> ie) {
        return find(ie).orElseThrow();
    }

    public <T> List<T> list(Ie<List<T>> ie) {
        return find(ie).orElse(List.of());
    }

    public boolean has(Ie<?> ie) {
        return find(ie).isPresent();
    }

    /** Returns the value of each occurrence, for an IE that a peer may have repeated. */
    @SuppressWarnings("unchecked") // A field holds a value of its own IE's type.
    public <T> List<T> all(Ie<T> ie) {
        return fields().filter(field -> field.id() == ie.id() && field instanceof Field.Known<?>)
                .map(field -> (T) ((Field.Known<?>) field).value())
                .toList();
    }

    /** Whether the IE is there, but could not be understood. */
    public boolean garbles(Ie<?> ie) {
        return fields().anyMatch(field -> field.id() == ie.id() && field instanceof Field.Raw);
    }

    Stream<Field> fields() {
        return Stream.concat(ies.stream(), extensions.stream());
    }

    public Octets encode() {
        PerWriter body = new PerWriter();
        body.bit(false);
        if (requireNonNull(type).hasContainer()) {
            body.bit(!extensions.isEmpty());
        }
        Field.Raw.IES.writer().accept(body, ies.stream().map(Field::encoded).toList());
        if (!extensions.isEmpty()) {
            Field.Raw.EXTENSIONS
                    .writer()
                    .accept(body, extensions.stream().map(Field::encoded).toList());
        }
        PerWriter out = new PerWriter();
        Header.TYPE.writer().accept(out, header);
        out.openType(body.toArray());
        return Octets.of(out.toArray());
    }

    public JsonNode toJson() {
        ObjectNode json = (ObjectNode) Header.TYPE.toJson().apply(header);
        if (type != null) {
            json.put("message", type.name());
            json.putArray("protocolIEs").addAll(ies.stream().map(Field::toJson).toList());
        }
        if (!extensions.isEmpty()) {
            json.putArray("protocolExtensions")
                    .addAll(extensions.stream().map(Field::toJson).toList());
        }
        return json;
    }
}
