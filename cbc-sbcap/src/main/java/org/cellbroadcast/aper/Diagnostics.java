package org.cellbroadcast.aper;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Criticality Diagnostics: which message and which of its IEs a node objects to. */
public record Diagnostics(
        Optional<Integer> procedureCode,
        Optional<String> triggeringMessage,
        Optional<Criticality> procedureCriticality,
        List<Item> items) {

    static final int MAX_ITEMS = 256;
    private static final List<String> TRIGGERS =
            List.of("initiating-message", "successful-outcome", "unsuccessful-outcome", "outcome");

    /** An IE that is missing, or else was not understood. */
    public record Item(Criticality criticality, int id, boolean missing) {}

    private static final Asn<Item> ITEM = Sequence.EXTENSIBLE.of(
            Component.of("iECriticality", Criticality.TYPE, Item::criticality),
            Component.of("iE-ID", Types.integer(0, 0xFFFF), Item::id),
            Component.of(
                    "typeOfError",
                    Types.enumerated(true, List.of(false, true), List.of("not-understood", "missing")),
                    Item::missing),
            Item::new);

    public static final Asn<Diagnostics> TYPE = type(TRIGGERS, "iE-CriticalityDiagnostics");
    public static final Asn<Diagnostics> NGAP_TYPE = type(TRIGGERS.subList(0, 3), "iEsCriticalityDiagnostics");

    private static Asn<Diagnostics> type(List<String> triggers, String items) {
        return Sequence.EXTENSIBLE.of(
                Component.optional("procedureCode", Types.integer(0, 255), Diagnostics::procedureCode),
                Component.optional(
                        "triggeringMessage",
                        Types.enumerated(false, triggers, triggers),
                        Diagnostics::triggeringMessage),
                Component.optional("procedureCriticality", Criticality.TYPE, Diagnostics::procedureCriticality),
                Component.list(items, ITEM, MAX_ITEMS, Diagnostics::items),
                Diagnostics::new);
    }

    public static Diagnostics of(Header header, List<Item> items) {
        return new Diagnostics(
                Optional.of(header.procedureCode()),
                Optional.of(TRIGGERS.get(List.of(Header.Kind.values()).indexOf(header.kind()))),
                Optional.of(header.criticality()),
                items);
    }

    /** For people: the procedure and the first few IEs. */
    @Override
    public String toString() {
        return Stream.concat(
                        procedureCode.stream().map(code -> "procedure " + code),
                        items.stream()
                                .limit(4)
                                .map(item -> "IE " + item.id() + (item.missing() ? " missing" : " not understood")))
                .collect(joining(", "));
    }
}
