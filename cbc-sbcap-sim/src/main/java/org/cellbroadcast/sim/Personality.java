package org.cellbroadcast.sim;

import java.util.Arrays;
import java.util.Locale;

/** A habit of real equipment that a simulated {@link Mme} can take on. They can be combined. */
enum Personality {
    /** All that {@link Vectorcore} does, on top of {@link #PLAIN_MME}. */
    VECTORCORE,
    /** An MME, even where a PWS-IWF was set up, that passes over every 5GS IE, the Test Flag included. */
    PLAIN_MME,
    /** Codes a three-digit MNC in the order of NAS. */
    NAS_ORDER,
    /** Accepts tracking areas that it does not know, and does not list them. */
    ANY_TRACKING_AREA,
    /** Passes requests on without their Warning Area List. */
    DROPS_AREA_LIST;

    static Personality named(String name) {
        return Arrays.stream(values())
                .filter(it -> it.toString().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "an MME has no such personality; there are " + Arrays.toString(values())));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
