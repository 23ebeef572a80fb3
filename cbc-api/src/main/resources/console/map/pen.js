/** Draws polygons and circles, point by point: with a mouse, a finger, or Enter at the map's centre. */
import { button, h, show } from '../dom.js';
import * as L from './leaflet.js';

const SKETCH = { color: '#5b2a86', weight: 2, dashArray: '5 5', interactive: false };
const SAME_POINT_PIXELS = 12;

/** @param {L.LatLng} place */
function rounded(place) {
  const { lat, lng } = place.wrap();
  return { lat: Number(lat.toFixed(5)), lon: Number(lng.toFixed(5)) };
}

/**
 * The server takes each edge the short way round the earth, so a long one is given corners.
 * @param {L.LatLng} from
 * @param {L.LatLng} to is left out
 */
function edge(from, to) {
  const length = Math.ceil(Math.abs(to.lng - from.lng) / 90) || 1;
  return Array.from({ length }, (_, i) =>
    L.latLng(from.lat + ((to.lat - from.lat) * i) / length, from.lng + ((to.lng - from.lng) * i) / length),
  );
}

export class Pen {
  /** @type {'polygon' | 'circle' | null} */
  tool = null;
  /** @type {L.LatLng[]} */
  points = [];
  element = h('div', { class: 'row pen' });
  #sketch = L.layerGroup();
  #view;
  #done;

  /**
   * @param {import('./map.js').MapView} view
   * @param {{polygon: (polygon: GeoJSON.Polygon) => void, circle: (circle: Circle) => void}} done
   */
  constructor(view, done) {
    this.#view = view;
    this.#done = done;
    this.#sketch.addTo(view.leaflet);
    view.leaflet.on('mousemove', (event) => this.#draw(event.latlng));
    view.leaflet.on('keydown', (event) => event.originalEvent.key === 'Escape' && this.take(null));
    this.take(null);
  }

  /** @param {Pen['tool']} tool */
  take(tool) {
    const map = this.#view.leaflet.getContainer();
    const focused = this.element.contains(document.activeElement);
    this.tool = tool;
    this.points = [];
    this.#view.onPlace = tool && ((place) => this.#add(place));
    map.classList.toggle('drawing', tool !== null);
    this.#render();
    if (tool || focused) {
      map.focus({ preventScroll: true });
    }
  }

  /** @param {L.LatLng} place */
  #add(place) {
    const map = this.#view.leaflet;
    /** @param {L.LatLng | undefined} point */
    const isAt = (point) =>
      point && map.latLngToLayerPoint(point).distanceTo(map.latLngToLayerPoint(place)) < SAME_POINT_PIXELS;
    const [first] = this.points;
    if (isAt(first) || isAt(this.points.at(-1))) {
      this.#close();
    } else if (this.tool === 'circle' && first) {
      this.take(null);
      this.#done.circle({ ...rounded(first), radiusMeters: Math.ceil(first.distanceTo(place)) });
    } else {
      this.points.push(place);
      this.#render();
    }
  }

  #close() {
    if (this.points.length >= 3) {
      const corners = this.points.flatMap((point, i, all) => edge(point, all[(i + 1) % all.length]));
      const ring = [...corners, corners[0]].map(rounded).map(({ lat, lon }) => [lon, lat]);
      this.take(null);
      this.#done.polygon({ type: 'Polygon', coordinates: [ring] });
    }
  }

  #undo() {
    this.points.pop();
    this.#render();
    this.#view.leaflet.getContainer().focus({ preventScroll: true });
  }

  #render() {
    const { length } = this.points;
    const circle = length ? 'Now pick its edge.' : 'Pick the centre.';
    this.#draw();
    show(
      this.element,
      this.tool === null
        ? [
            button('Draw a polygon', () => this.take('polygon'), { 'data-key': 'polygon' }),
            button('Draw a circle', () => this.take('circle'), { 'data-key': 'circle' }),
          ]
        : [
            this.tool === 'polygon' &&
              button('Finish', () => this.#close(), { 'data-key': 'finish', disabled: length < 3 }),
            button('Undo', () => this.#undo(), { 'data-key': 'undo', disabled: length === 0 }),
            button('Discard', () => this.take(null), { 'data-key': 'discard' }),
            h('span', { role: 'status' }, this.tool === 'circle' ? circle : `Pick the corners; ${length} so far.`),
          ],
    );
  }

  /** @param {L.LatLng} [pointer] */
  #draw(pointer) {
    const [first] = this.points;
    this.#sketch.clearLayers();
    for (const point of this.points) {
      L.circleMarker(point, { ...SKETCH, dashArray: '', radius: 5, fillOpacity: 1 }).addTo(this.#sketch);
    }
    if (first && this.tool === 'polygon') {
      L.polygon([...this.points, ...(pointer ? [pointer] : [])], SKETCH).addTo(this.#sketch);
    } else if (first && pointer) {
      L.circle(first, { ...SKETCH, radius: first.distanceTo(pointer) }).addTo(this.#sketch);
    }
  }
}
