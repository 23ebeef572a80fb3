/** Serves the web console, whose modules are in the resource folder console. */
@NullMarked
package org.cellbroadcast.console;

import org.jspecify.annotations.NullMarked;
