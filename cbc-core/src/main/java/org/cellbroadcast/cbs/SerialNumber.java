package org.cellbroadcast.cbs;

import java.util.Arrays;
import java.util.Objects;

/** Scope (2 bits), message code (10) and update number (4), as TS 23.041 9.4.1.2.1 lays them out. */
public record SerialNumber(int value) {
    public static final int MESSAGE_CODES = 1024;
    public static final int UPDATE_NUMBERS = 16;

    public SerialNumber {
        if (value < 0 || value > 0xFFFF) {
            throw new IllegalArgumentException("a Serial Number is 0-65535, not " + value);
        }
    }

    public static SerialNumber of(GeographicalScope scope, int messageCode, int updateNumber) {
        Objects.checkIndex(messageCode, MESSAGE_CODES);
        Objects.checkIndex(updateNumber, UPDATE_NUMBERS);
        return new SerialNumber(scope.code << 14 | messageCode << 4 | updateNumber);
    }

    public GeographicalScope scope() {
        return Arrays.stream(GeographicalScope.values())
                .filter(scope -> scope.code == value >> 14)
                .findFirst()
                .orElseThrow();
    }

    public int messageCode() {
        return (value >> 4) % MESSAGE_CODES;
    }

    public int updateNumber() {
        return value % UPDATE_NUMBERS;
    }

    @Override
    public String toString() {
        return Integer.toString(value);
    }
}
