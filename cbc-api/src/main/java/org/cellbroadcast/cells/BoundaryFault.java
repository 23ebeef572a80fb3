package org.cellbroadcast.cells;

import org.cellbroadcast.warning.Problem;

/** What can be wrong with one feature of a file of boundaries, and what an import does about it. */
enum BoundaryFault {
    NO_CODE("a feature has no code of 1 to 200 printable characters, and was left out"),
    EMPTY("a feature has an empty geometry or none, and was left out"),
    NOT_AN_AREA("a point or a line is no area, and was left out"),
    UNREADABLE("a polygon has a ring that is not a list of positions, and was left out"),
    OUT_OF_RANGE(
            "a polygon is not in degrees of longitude and latitude, and was left out; it may be projected, or have latitude first"),
    COLLAPSED("a polygon has no area, and was left out"),
    AROUND_POLE("a polygon has a ring that goes round a pole, and was left out"),
    LONG_EDGE("a polygon has an edge that could run either way round the earth, and was left out"),
    TANGLED("a polygon crosses itself and cannot be repaired, and was left out"),
    UNCLOSED("a ring did not end where it began, and was closed"),
    COLLAPSED_HOLE("a hole has no area, and its polygon was loaded without it"),
    STRAY_HOLE("a hole lies outside its polygon, and adds no area"),
    SELF_CROSSING("a polygon crosses or touches itself, and was loaded with every lobe and without its holes' areas");

    /** How many features have a fault, and the first of them. */
    record FeatureCount(String cause, int features, Problem first) {}

    final String message;

    BoundaryFault(String message) {
        this.message = message;
    }
}
