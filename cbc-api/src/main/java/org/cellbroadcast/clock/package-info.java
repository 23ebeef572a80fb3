/** Notices and reports a wall clock that steps or is wrong. */
@NullMarked
package org.cellbroadcast.clock;

import org.jspecify.annotations.NullMarked;
