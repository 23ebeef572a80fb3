package org.cellbroadcast.sabp;

import static org.cellbroadcast.aper.Sequence.EXTENSIBLE;

import java.util.List;
import java.util.Optional;
import org.cellbroadcast.aper.Asn;
import org.cellbroadcast.aper.Component;
import org.cellbroadcast.aper.Criticality;
import org.cellbroadcast.aper.Diagnostics;
import org.cellbroadcast.aper.Field;
import org.cellbroadcast.aper.Ie;
import org.cellbroadcast.aper.Sequence;
import org.cellbroadcast.aper.Types;

/** SABP's Criticality Diagnostics. Unlike in later protocols, an item has its type of error in an extension. */
public record SabpDiagnostics(
        Optional<Integer> procedureCode,
        Optional<String> triggeringMessage,
        Optional<Criticality> procedureCriticality,
        List<Item> items) {
    public record Item(Criticality criticality, int id, Optional<Integer> repetitionNumber, List<Field> extensions) {}

    record Level(int id, Optional<Integer> repetitionNumber) {}

    private static final List<String> TRIGGERS =
            List.of("initiating-message", "successful-outcome", "unsuccessful-outcome", "outcome");
    private static final Asn<Integer> ID = Types.integer(0, 0xFFFF);
    private static final Ie<List<Level>> STRUCTURE = new Ie<>(
            16,
            "MessageStructure",
            Types.listOf(
                    EXTENSIBLE.of(
                            Component.of("iE-ID", ID, Level::id),
                            Component.optional("repetitionNumber", Types.integer(1, 256), Level::repetitionNumber),
                            Level::new),
                    1,
                    256));
    private static final Ie<String> TYPE_OF_ERROR =
            new Ie<>(17, "TypeOfError", SabpIes.words("not-understood", "missing"));

    private static final Asn<Item> ITEM = Sequence.WITH_MARKER.of(
            Component.of("iECriticality", Criticality.TYPE, Item::criticality),
            Component.of("iE-ID", ID, Item::id),
            Component.optional("repetitionNumber", Types.integer(0, 255), Item::repetitionNumber),
            Component.list("iE-Extensions", Field.oneOf(List.of(STRUCTURE, TYPE_OF_ERROR)), 0xFFFF, Item::extensions),
            Item::new);

    static final Asn<SabpDiagnostics> TYPE = EXTENSIBLE.of(
            Component.optional("procedureCode", Types.integer(0, 255), SabpDiagnostics::procedureCode),
            Component.optional(
                    "triggeringMessage",
                    Types.enumerated(false, TRIGGERS, TRIGGERS),
                    SabpDiagnostics::triggeringMessage),
            Component.optional("procedureCriticality", Criticality.TYPE, SabpDiagnostics::procedureCriticality),
            Component.list("iEsCriticalityDiagnostics", ITEM, 256, SabpDiagnostics::items),
            SabpDiagnostics::new);

    static SabpDiagnostics of(Diagnostics common) {
        return new SabpDiagnostics(
                common.procedureCode(),
                common.triggeringMessage(),
                common.procedureCriticality(),
                common.items().stream()
                        .map(item -> new Item(
                                item.criticality(),
                                item.id(),
                                Optional.empty(),
                                List.of(new Field.Known<>(
                                        TYPE_OF_ERROR,
                                        Criticality.IGNORE,
                                        item.missing() ? "missing" : "not-understood"))))
                        .toList());
    }

    /** Describes the diagnostics for a log line or a status. */
    @Override
    public String toString() {
        return new Diagnostics(
                        procedureCode,
                        triggeringMessage,
                        procedureCriticality,
                        items.stream()
                                .map(item -> new Diagnostics.Item(
                                        item.criticality(),
                                        item.id(),
                                        item.extensions().stream()
                                                .anyMatch(field -> field instanceof Field.Known<?> known
                                                        && known.value().equals("missing"))))
                                .toList())
                .toString();
    }
}
