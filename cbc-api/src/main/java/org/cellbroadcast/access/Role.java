package org.cellbroadcast.access;

/** Each role may do all that those before it may. */
public enum Role {
    VIEWER,
    SENDER,
    APPROVER,
    ADMIN;

    public boolean includes(Role other) {
        return compareTo(other) >= 0;
    }
}
