/** N50: warnings to an AMF through its service Namf_Communication (TS 29.518). */
@NullMarked
package org.cellbroadcast.n50;

import org.jspecify.annotations.NullMarked;
