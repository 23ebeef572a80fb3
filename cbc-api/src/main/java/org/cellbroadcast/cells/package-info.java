/** The cell inventory: its file format, its storage and its routes. */
@NullMarked
package org.cellbroadcast.cells;

import org.jspecify.annotations.NullMarked;
