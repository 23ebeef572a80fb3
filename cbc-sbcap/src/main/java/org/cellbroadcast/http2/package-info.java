/** A small HTTP/2 client and server on Netty, as the service-based interfaces of 5G use them (TS 29.500 5.2). */
@NullMarked
package org.cellbroadcast.http2;

import org.jspecify.annotations.NullMarked;
