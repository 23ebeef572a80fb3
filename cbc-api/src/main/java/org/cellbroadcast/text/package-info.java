/** Reading and writing text, as the server and the command line both do. */
@NullMarked
package org.cellbroadcast.text;

import org.jspecify.annotations.NullMarked;
