package org.cellbroadcast.aper;

import java.util.List;

/** The first three octets of every PDU. */
public record Header(Kind kind, int procedureCode, Criticality criticality) {

    public enum Kind {
        INITIATING,
        SUCCESSFUL,
        UNSUCCESSFUL
    }

    /** The kind is really the index of an extensible CHOICE, which PER writes in the same way. */
    static final Asn<Header> TYPE = Sequence.PLAIN.of(
            Component.of(
                    "pdu",
                    Types.enumerated(
                            true,
                            List.of(Kind.values()),
                            List.of("initiatingMessage", "successfulOutcome", "unsuccessfulOutcome")),
                    Header::kind),
            Component.of("procedureCode", Types.integer(0, 255), Header::procedureCode),
            Component.of("criticality", Criticality.TYPE, Header::criticality),
            Header::new);
}
