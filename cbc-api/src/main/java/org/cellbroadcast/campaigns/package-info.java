/** Many warnings that are submitted, watched and cancelled as one, once or by a calendar. */
@NullMarked
package org.cellbroadcast.campaigns;

import org.jspecify.annotations.NullMarked;
