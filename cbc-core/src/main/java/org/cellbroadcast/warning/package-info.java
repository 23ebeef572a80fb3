/** From what a sender asks for to the messages that carry it: identifiers, serial numbers and updates. */
@NullMarked
package org.cellbroadcast.warning;

import org.jspecify.annotations.NullMarked;
