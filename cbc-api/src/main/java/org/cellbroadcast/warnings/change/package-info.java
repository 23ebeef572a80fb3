/** The one way through for every change to a warning: plan, gate, then store and audit. */
@NullMarked
package org.cellbroadcast.warnings.change;

import org.jspecify.annotations.NullMarked;
