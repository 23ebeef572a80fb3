package org.cellbroadcast.cbs;

/** The 82 octets of one page, and how many of them are not fill (TS 23.041 9.3.19 and 9.3.20). */
public record Page(Octets octets, int used) {
    public static final int SIZE = 82;

    public Page {
        if (octets.length() != SIZE) {
            throw new IllegalArgumentException("a page has " + SIZE + " octets, not " + octets.length());
        }
        if (used < 0 || used > SIZE) {
            throw new IllegalArgumentException("a page's length octet is at most " + SIZE + ", not " + used);
        }
    }

    public Octets content() {
        return octets.slice(0, used);
    }
}
