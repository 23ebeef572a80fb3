/** The warning messages of NGAP (TS 38.413 8.9), which travel inside N50. */
@NullMarked
package org.cellbroadcast.ngap;

import org.jspecify.annotations.NullMarked;
