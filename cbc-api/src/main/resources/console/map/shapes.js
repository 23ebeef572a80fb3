/** The polygons and circles of a warning's areas. */
import * as L from './leaflet.js';

const STYLE = { color: '#5b2a86', weight: 2, fillOpacity: 0.08, interactive: false };

/**
 * Each edge takes the short way round the earth, as it does on the server.
 * @param {number[][]} points latitude first
 * @param {number} near the longitude on whose copy of the world they begin
 * @returns {[lat: number, lon: number][]}
 */
export function unwrap(points, near) {
  let last = near;
  return points.map(([lat, lon]) => {
    last = lon + 360 * Math.round((last - lon) / 360);
    return [lat, last];
  });
}

/**
 * @param {GeoJSON.GeoJSON | undefined} json
 * @returns {number[][][][]}
 */
function polygonsOf(json) {
  switch (json?.type) {
    case 'Polygon':
      return [json.coordinates];
    case 'MultiPolygon':
      return json.coordinates;
    case 'Feature':
      return polygonsOf(json.geometry);
    case 'FeatureCollection':
      return json.features.flatMap(polygonsOf);
    case 'GeometryCollection':
      return json.geometries.flatMap(polygonsOf);
    default:
      return [];
  }
}

/**
 * @param {Area} area
 * @param {number} near the longitude of the map's centre
 */
export const shapesOf = ({ circles = [], geometry }, near) => [
  ...circles
    .filter((it) => Number.isFinite(it.radiusMeters))
    .map(({ lat, lon, radiusMeters }) => L.circle(unwrap([[lat, lon]], near)[0], { ...STYLE, radius: radiusMeters })),
  ...polygonsOf(geometry).map((rings) =>
    L.polygon(
      rings.map((ring) =>
        unwrap(
          ring.map(([lon, lat]) => [lat, lon]),
          near,
        ),
      ),
      STYLE,
    ),
  ),
];
