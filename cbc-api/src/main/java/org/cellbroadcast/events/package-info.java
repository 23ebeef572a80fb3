/** The stream of changes. */
@NullMarked
package org.cellbroadcast.events;

import org.jspecify.annotations.NullMarked;
