/** The simulator as a program: its core nodes, their faults and its HTTP interface. */
@NullMarked
package org.cellbroadcast.sim;

import org.jspecify.annotations.NullMarked;
