/** Starts the server. */
@NullMarked
package org.cellbroadcast.server;

import org.jspecify.annotations.NullMarked;
