/** Keeps the network equal to the intent, and knows the state of every message reference. */
@NullMarked
package org.cellbroadcast.delivery;

import org.jspecify.annotations.NullMarked;
