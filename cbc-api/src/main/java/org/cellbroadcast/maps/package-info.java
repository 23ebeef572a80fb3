/** Cells grouped for a map, so that a client never has to load them all. */
@NullMarked
package org.cellbroadcast.maps;

import org.jspecify.annotations.NullMarked;
