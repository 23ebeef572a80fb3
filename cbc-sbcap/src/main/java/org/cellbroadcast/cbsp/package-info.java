/** CBSP, the protocol of a GSM BSC (TS 48.049). */
@NullMarked
package org.cellbroadcast.cbsp;

import org.jspecify.annotations.NullMarked;
