package org.cellbroadcast.aper;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;

/** Builds a CHOICE whose arms all yield {@code T}. */
public final class Choice<T> {
    private static final String CONTAINER = "choice-Extensions";

    private record Arm<T>(String name, Asn<T> type, Predicate<T> takes) {}

    private final List<Arm<T>> arms = new ArrayList<>();
    private final Map<Ie<T>, Predicate<T>> contained = new LinkedHashMap<>();
    private int roots;
    private boolean extensible = true;

    public Choice<T> arm(String name, Asn<T> type, Predicate<T> takes) {
        arms.add(roots++, new Arm<>(name, type, takes));
        return this;
    }

    /** An arm after the extension marker. */
    public Choice<T> addition(String name, Asn<T> type, Predicate<T> takes) {
        arms.add(new Arm<>(name, type, takes));
        return this;
    }

    /** An IE that the container of {@link #buildWithContainer()} can hold. */
    public Choice<T> contained(Ie<T> ie, Predicate<T> takes) {
        contained.put(ie, takes);
        return this;
    }

    /** With an extension marker. */
    public Asn<T> build() {
        return new Asn<>(this::write, this::read, this::toJson, this::fromJson);
    }

    /** NGAP's form: no extension marker, but a last arm that holds one IE. */
    public Asn<T> buildWithContainer() {
        extensible = false;
        Asn<T> container = new Asn<>(
                (out, value) ->
                        Field.Raw.TYPE.writer().accept(out, fieldOf(value).encoded()),
                in -> {
                    Field.Raw raw = Field.Raw.TYPE.reader().apply(in);
                    return containedType(raw.id()).decode(raw.octets().toArray());
                },
                value -> fieldOf(value).toJson(),
                json -> containedType(Asn.number(json.path("id"))).fromJson().apply(json.path("value")));
        return arm(CONTAINER, container, value -> contained.values().stream().anyMatch(takes -> takes.test(value)))
                .build();
    }

    private Field fieldOf(T value) {
        return contained.entrySet().stream()
                .filter(entry -> entry.getValue().test(value))
                .map(entry -> new Field.Known<>(entry.getKey(), Criticality.REJECT, value))
                .findFirst()
                .orElseThrow();
    }

    private Asn<T> containedType(long id) {
        return contained.keySet().stream()
                .filter(ie -> ie.id() == id)
                .findFirst()
                .orElseThrow(() -> new PerException.NotUnderstood("alternative with id " + id))
                .type();
    }

    private void write(PerWriter out, T value) {
        int index = indexOf(value);
        Asn<T> type = arms.get(index).type();
        if (extensible) {
            out.bit(index >= roots);
        }
        if (index < roots) {
            out.number(index, 0, roots - 1);
            type.writer().accept(out, value);
        } else {
            out.bits(index - roots, 7);
            out.openType(type.encode(value));
        }
    }

    private T read(PerReader in) {
        if (!extensible || !in.bit()) {
            return arms.get((int) in.number(0, roots - 1)).type().reader().apply(in);
        }
        int index = roots + in.smallNumber();
        byte[] content = in.openType();
        if (index >= arms.size()) {
            throw new PerException.NotUnderstood("alternative " + index);
        }
        return arms.get(index).type().decode(content);
    }

    private JsonNode toJson(T value) {
        Arm<T> arm = arms.get(indexOf(value));
        return Asn.JSON.objectNode().set(arm.name(), arm.type().toJson().apply(value));
    }

    private T fromJson(JsonNode json) {
        Optional<Arm<T>> chosen =
                arms.stream().filter(arm -> json.has(arm.name())).findFirst();
        Asn.expect(
                chosen.isPresent() && json.size() == 1,
                "one of " + arms.stream().map(Arm::name).toList(),
                json);
        Arm<T> arm = chosen.orElseThrow();
        return arm.type().fromJson().apply(json.get(arm.name()));
    }

    private int indexOf(T value) {
        for (int i = 0; i < arms.size(); i++) {
            if (arms.get(i).takes().test(value)) {
                return i;
            }
        }
        throw new IllegalArgumentException("no alternative takes " + value);
    }
}
