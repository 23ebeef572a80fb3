package org.cellbroadcast.aper;

/** Octets that are not the encoding of a value of the expected type. */
public class PerException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    PerException(String message) {
        super(message);
    }

    /** A well-formed value that this release gives no meaning to. Its IE's criticality decides what follows. */
    static final class NotUnderstood extends PerException {
        private static final long serialVersionUID = 1;

        NotUnderstood(String message) {
            super(message);
        }
    }
}
