/** Countries, lakes and rivers from Natural Earth, which the jar holds as TopoJSON. */
import * as L from './leaflet.js';
import { unwrap } from './shapes.js';

/** @typedef {[lat: number, lon: number][]} Line */

/** @type {Record<string, L.PolylineOptions>} */
const STYLES = {
  countries: { color: '#97a1aa', fill: true, fillColor: '#f6f4ee' },
  lakes: { color: '#b4cfe3', fill: true, fillColor: '#d6e6f2' },
  rivers: { color: '#b4cfe3' },
};

/** @type {Promise<{kind: string, line: Line, bounds: L.LatLngBounds}[]> | undefined} */
let loaded;

/**
 * With longitudes that run on over the antimeridian. A ring around the South Pole is closed through it.
 * @param {Line} line
 * @returns {Line[]} the line, and a copy for the other side if it lies near the antimeridian
 */
function unwrapped(line) {
  const points = unwrap(line, line[0][1]);
  const last = points[points.length - 1][1];
  if (Math.abs(last - line[0][1]) > 180) {
    points.push([-90, last], [-90, line[0][1]]);
  }
  const shifts = [0, 360, -360].filter((shift) => points.some(([, lon]) => Math.abs(lon + shift) < 250));
  return shifts.map((shift) => points.map(([lat, lon]) => [lat, lon + shift]));
}

/** @param {Topology} topology */
function decode({ arcs, objects, transform: { scale, translate } }) {
  const lines = arcs.map((steps) => {
    let [x, y] = [0, 0];
    return steps.map(([dx, dy]) => {
      [x, y] = [x + dx, y + dy];
      return /** @type {Line[0]} */ ([y * scale[1] + translate[1], x * scale[0] + translate[0]]);
    });
  });
  /** @type {(nested: Arcs) => Line[]} */
  const linesOf = (nested) =>
    nested.length > 0 && nested.every((it) => typeof it === 'number')
      ? unwrapped(nested.flatMap((i) => (i < 0 ? [...lines[~i]].reverse() : lines[i])))
      : nested.flatMap((it) => linesOf(/** @type {Arcs} */ (it)));
  return Object.keys(STYLES).flatMap((kind) =>
    objects[kind].geometries
      .flatMap((it) => linesOf(it.arcs))
      .map((line) => ({ kind, line, bounds: L.latLngBounds(line) })),
  );
}

/**
 * @param {L.Map} map
 * @param {AbortSignal} signal
 */
export async function addOutline(map, signal) {
  loaded ??= fetch('console/lib/world_50m.json').then(async (response) => decode(await response.json()));
  const world = await loaded.catch((error) => {
    loaded = undefined;
    reportError(error);
  });
  if (!world || signal.aborted) {
    return;
  }
  // Beneath the tiles, so that it shows where they fail.
  map.createPane('outline').style.zIndex = '150';
  const style = { renderer: L.canvas({ pane: 'outline' }), interactive: false, weight: 1, fillOpacity: 1 };
  const layers = L.layerGroup().addTo(map);
  // Projecting the whole world for each zoom would make the map stutter.
  const drawWhatIsInView = () => {
    const view = map.getBounds().pad(0.2);
    layers.clearLayers();
    for (const { kind, line } of world.filter((it) => it.bounds.intersects(view))) {
      const own = { ...style, ...STYLES[kind] };
      layers.addLayer(own.fill ? L.polygon(line, own) : L.polyline(line, own));
    }
  };
  map.on('moveend', drawWhatIsInView);
  map.on('zoomstart', () => layers.clearLayers());
  drawWhatIsInView();
}
