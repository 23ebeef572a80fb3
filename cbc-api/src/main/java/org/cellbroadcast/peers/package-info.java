/** The core nodes that the server talks to, and their links. */
@NullMarked
package org.cellbroadcast.peers;

import org.jspecify.annotations.NullMarked;
