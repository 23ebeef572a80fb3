/** Time for durations, which no step of the wall clock disturbs. */
@NullMarked
package org.cellbroadcast.time;

import org.jspecify.annotations.NullMarked;
