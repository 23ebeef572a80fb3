package org.cellbroadcast.area;

/** A mobile network. The MNC is a string because 01 and 001 are different networks. */
public record Plmn(String mcc, String mnc) {
    private static final int THREE_DIGITS = 100;

    public Plmn {
        if (mcc.length() != 3 || !Keys.isDecimal(mcc)) {
            throw new IllegalArgumentException("an MCC has three digits, not '" + mcc + "'");
        }
        if (mnc.length() < 2 || mnc.length() > 3 || !Keys.isDecimal(mnc)) {
            throw new IllegalArgumentException("an MNC has two or three digits, not '" + mnc + "'");
        }
    }

    public static Plmn parse(String text) {
        int dash = text.indexOf('-');
        if (dash < 0) {
            throw new IllegalArgumentException("a PLMN is written MCC-MNC, not '" + text + "'");
        }
        return new Plmn(text.substring(0, dash), text.substring(dash + 1));
    }

    /** 21 bits. */
    int packed() {
        return Integer.parseInt(mcc) << 11 | (Integer.parseInt(mnc) + (mnc.length() == 3 ? THREE_DIGITS : 0));
    }

    static Plmn unpack(int packed) {
        int mnc = packed & 0x7FF;
        return new Plmn(digits(packed >> 11, 3), mnc < THREE_DIGITS ? digits(mnc, 2) : digits(mnc - THREE_DIGITS, 3));
    }

    private static String digits(int value, int width) {
        return Integer.toString(10_000 + value).substring(5 - width);
    }

    @Override
    public String toString() {
        return mcc + "-" + mnc;
    }
}
