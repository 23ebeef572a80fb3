package org.cellbroadcast.aper;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import tools.jackson.databind.node.ObjectNode;

/** The kinds of SEQUENCE in 3GPP's protocols. What later releases add to one is passed over on reading. */
public enum Sequence {
    /** Nothing but its components. */
    PLAIN,
    /** Ends in the optional container {@code iE-Extensions}. */
    WITH_CONTAINER,
    /** Has that container and an extension marker. */
    EXTENSIBLE,
    /** Has the marker alone; where the container's IEs are read, it is the last component. */
    WITH_MARKER;

    public interface Of3<A, B, C, S> {
        S apply(A a, B b, C c);
    }

    public interface Of4<A, B, C, D, S> {
        S apply(A a, B b, C c, D d);
    }

    /** Yields the components' values, which must be asked for in order. */
    private interface Source {
        <V> V next(Component<?, V> component);
    }

    public <S, A> Asn<S> of(Component<S, A> a, Function<A, S> make) {
        return type(List.of(a), in -> make.apply(in.next(a)));
    }

    public <S, A, B> Asn<S> of(Component<S, A> a, Component<S, B> b, BiFunction<A, B, S> make) {
        return type(List.of(a, b), in -> make.apply(in.next(a), in.next(b)));
    }

    public <S, A, B, C> Asn<S> of(Component<S, A> a, Component<S, B> b, Component<S, C> c, Of3<A, B, C, S> make) {
        return type(List.of(a, b, c), in -> make.apply(in.next(a), in.next(b), in.next(c)));
    }

    public <S, A, B, C, D> Asn<S> of(
            Component<S, A> a, Component<S, B> b, Component<S, C> c, Component<S, D> d, Of4<A, B, C, D, S> make) {
        return type(List.of(a, b, c, d), in -> make.apply(in.next(a), in.next(b), in.next(c), in.next(d)));
    }

    private <S> Asn<S> type(List<Component<S, ?>> components, Function<Source, S> make) {
        List<String> names = components.stream().map(Component::name).toList();
        int optionals = (int) components.stream().filter(Component::isOptional).count();
        return new Asn<>(
                (out, value) -> write(out, components, value),
                in -> read(in, optionals, make),
                value -> {
                    ObjectNode json = Asn.JSON.objectNode();
                    components.stream()
                            .filter(it -> it.isIn(value))
                            .forEach(it -> json.set(it.name(), it.toJson(value)));
                    return json;
                },
                json -> {
                    Asn.expect(
                            json.isObject() && names.containsAll(json.propertyNames()), "an object of " + names, json);
                    return make.apply(new Source() {
                        @Override
                        public <V> V next(Component<?, V> component) {
                            return component.fromJson(json);
                        }
                    });
                });
    }

    private <S> void write(PerWriter out, List<Component<S, ?>> components, S value) {
        out.bits(0, hasMarker() ? 1 : 0);
        for (Component<S, ?> component : components) {
            if (component.isOptional()) {
                out.bit(component.isIn(value));
            }
        }
        out.bits(0, hasContainer() ? 1 : 0);
        for (Component<S, ?> component : components) {
            if (component.isIn(value)) {
                component.write(out, value);
            }
        }
    }

    private boolean hasMarker() {
        return this == EXTENSIBLE || this == WITH_MARKER;
    }

    private boolean hasContainer() {
        return this == EXTENSIBLE || this == WITH_CONTAINER;
    }

    private <S> S read(PerReader in, int optionals, Function<Source, S> make) {
        boolean additions = hasMarker() && in.bit();
        long presence = in.bits(optionals);
        boolean container = hasContainer() && in.bit();
        S value = make.apply(new Source() {
            private int left = optionals;

            @Override
            public <V> V next(Component<?, V> component) {
                return component.read(in, !component.isOptional() || ((presence >> --left) & 1) == 1);
            }
        });
        if (container) {
            for (Field.Raw extension : Field.Raw.EXTENSIONS.reader().apply(in)) {
                if (extension.criticality() == Criticality.REJECT) {
                    throw new PerException.NotUnderstood("critical extension " + extension.id());
                }
            }
        }
        if (additions) {
            in.skipAdditions();
        }
        return value;
    }
}
