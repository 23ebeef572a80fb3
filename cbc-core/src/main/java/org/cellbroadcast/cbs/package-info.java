/** What a cell broadcast message is made of: TS 23.041 clause 9.4 and the text coding of TS 23.038. */
@NullMarked
package org.cellbroadcast.cbs;

import org.jspecify.annotations.NullMarked;
