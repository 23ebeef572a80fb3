/** Where a message goes: cell identities, sets of them, the inventory and geometry. */
@NullMarked
package org.cellbroadcast.area;

import org.jspecify.annotations.NullMarked;
