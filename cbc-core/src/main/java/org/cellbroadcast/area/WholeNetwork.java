package org.cellbroadcast.area;

/** Every cell that a core node reaches. */
public record WholeNetwork() implements Target {
    public static final long KEY = Keys.first(Keys.WHOLE_NETWORK);

    @Override
    public long key() {
        return KEY;
    }

    @Override
    public String toString() {
        return "the whole network";
    }
}
