package org.cellbroadcast.delivery;

/** The two kinds of request: Write-Replace, and Stop Warning, which is PWS Cancel in NGAP and Kill in CBSP and SABP. */
enum Operation {
    WRITE,
    STOP;

    static Operation of(Request request) {
        return request instanceof Request.Write ? WRITE : STOP;
    }
}
