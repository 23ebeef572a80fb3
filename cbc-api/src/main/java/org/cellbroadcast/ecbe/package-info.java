/** The REST interface of osmo-cbc, so that scripts written for it keep working. */
@NullMarked
package org.cellbroadcast.ecbe;

import org.jspecify.annotations.NullMarked;
