/** The append-only, hash-chained record of who asked for what, and of what the network answered. */
@NullMarked
package org.cellbroadcast.audit;

import org.jspecify.annotations.NullMarked;
