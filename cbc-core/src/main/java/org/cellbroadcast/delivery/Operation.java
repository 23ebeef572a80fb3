package org.cellbroadcast.delivery;

enum Operation {
    WRITE,
    STOP;

    static Operation of(Request request) {
        return request instanceof Request.Write ? WRITE : STOP;
    }
}
