package org.cellbroadcast.access;

/** Says why a key or token is not taken. The caller is told, so the message holds nothing that is secret from it. */
final class NotAuthenticated extends Exception {
    private static final long serialVersionUID = 1;

    NotAuthenticated(String reason) {
        super(reason, null, false, false);
    }
}
