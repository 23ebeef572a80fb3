package org.cellbroadcast.cells.boundaries;

import java.util.regex.Pattern;

/**
 * Reads the text of a KML {@code coordinates} element, which arrives in pieces. Spaces separate its tuples of
 * longitude, latitude and height, except beside a comma, where people also put them.
 */
final class KmlCoordinates {
    private static final int MAX_NUMBER_CHARS = 64;
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");

    private final Features features;
    private final Ring ring = new Ring();
    private final StringBuilder number = new StringBuilder();
    private final double[] tuple = new double[3];
    private int count;
    private int commas;
    private boolean unreadable;

    KmlCoordinates(Features features) {
        this.features = features;
    }

    void append(String piece) {
        for (int i = 0; i < piece.length() && !unreadable; i++) {
            char c = piece.charAt(i);
            if (c == ',' || Character.isWhitespace(c) || Character.isSpaceChar(c)) {
                endNumber();
                commas += c == ',' ? 1 : 0;
                unreadable |= commas > count;
            } else {
                if (number.isEmpty() && commas < count) {
                    endTuple();
                }
                number.append(c);
                unreadable |= number.length() > MAX_NUMBER_CHARS;
            }
        }
    }

    Ring finish() {
        endNumber();
        if (count > 0) {
            endTuple();
        }
        return unreadable ? Ring.unreadable() : ring;
    }

    private void endNumber() {
        if (!number.isEmpty()) {
            unreadable |= count == tuple.length || !NUMBER.matcher(number).matches();
            if (!unreadable) {
                tuple[count++] = Double.parseDouble(number.toString());
            }
            number.setLength(0);
        }
    }

    private void endTuple() {
        unreadable |= count < 2;
        features.addPoint(ring, tuple[0], tuple[1]);
        count = 0;
        commas = 0;
    }
}
