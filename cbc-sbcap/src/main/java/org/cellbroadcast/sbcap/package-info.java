/** SBc-AP (TS 29.168), the interface between a CBC and an MME. */
@NullMarked
package org.cellbroadcast.sbcap;

import org.jspecify.annotations.NullMarked;
