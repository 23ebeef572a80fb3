/** What all routes share: errors, paging, limits and the OpenAPI description. */
@NullMarked
package org.cellbroadcast.web;

import org.jspecify.annotations.NullMarked;
