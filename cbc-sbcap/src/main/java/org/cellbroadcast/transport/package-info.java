/** Connections that carry whole PDUs, over SCTP or over TCP with a length before each. */
@NullMarked
package org.cellbroadcast.transport;

import org.jspecify.annotations.NullMarked;
