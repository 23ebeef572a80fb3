/** Who may use the API. */
@NullMarked
package org.cellbroadcast.access;

import org.jspecify.annotations.NullMarked;
