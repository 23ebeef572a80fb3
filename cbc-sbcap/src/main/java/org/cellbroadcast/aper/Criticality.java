package org.cellbroadcast.aper;

import java.util.List;

/** What a receiver is to do with a procedure or IE that it does not understand (TS 29.168 4.5.3.2). */
public enum Criticality {
    REJECT,
    IGNORE,
    NOTIFY;

    public static final Asn<Criticality> TYPE =
            Types.enumerated(false, List.of(values()), List.of("reject", "ignore", "notify"));
}
