/** Decides when a request is worked on, so that memory is bounded and nothing stands in the way of a send or a cancel. */
@NullMarked
package org.cellbroadcast.admission;

import org.jspecify.annotations.NullMarked;
