/** Reads the formats in which boundaries are published: GeoJSON, TopoJSON, KML and shapefiles. */
@NullMarked
package org.cellbroadcast.cells.boundaries;

import org.jspecify.annotations.NullMarked;
