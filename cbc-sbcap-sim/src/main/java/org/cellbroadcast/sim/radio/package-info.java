/** A model of radio cells and handsets, with no sockets and no threads of its own. */
@NullMarked
package org.cellbroadcast.sim.radio;

import org.jspecify.annotations.NullMarked;
