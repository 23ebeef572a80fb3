package org.cellbroadcast.sim;

/** Reasons for a refusal, which each protocol numbers in its own way. */
enum Why {
    INVALID,
    UNKNOWN_AREA,
    OVERLOAD,
    NOT_OPERATIONAL
}
