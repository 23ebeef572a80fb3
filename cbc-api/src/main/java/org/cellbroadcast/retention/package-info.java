/** Removes warnings and CAP messages that ended long ago, if the operator asks for that. */
@NullMarked
package org.cellbroadcast.retention;

import org.jspecify.annotations.NullMarked;
