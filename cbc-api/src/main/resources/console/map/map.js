/** A map of cells. The server groups them for the part in view, so a million cost the browser no more than a hundred. */
import { ApiError, query, reasons } from '../api.js';
import { button, h, remarks, show } from '../dom.js';
import { areasOf } from '../plan.js';
import { session } from '../session.js';
import { count } from '../words.js';
import * as L from './leaflet.js';
import { describe, dot, mark } from './marks.js';
import { addOutline } from './outline.js';
import { shapesOf } from './shapes.js';

/** @typedef {(view: string, signal: AbortSignal) => Promise<CellMap>} Source */

const NEAR_PIXELS = 20;

export class MapView {
  /**
   * Takes the place that the user points at, instead of having its cells described.
   * @type {((place: L.LatLng) => void) | null}
   */
  onPlace = null;
  /** Whether the last attempt to load the cells failed. */
  outdated = false;
  fitsNetwork = false;
  #canvas = h('div', {
    class: 'map',
    role: 'application',
    'aria-label': 'Map. Arrow keys move it; Enter picks its centre.',
  });
  #note = h('div', { role: 'status' });
  #details = h('div', { role: 'status' });
  #dots = L.layerGroup();
  #shapes = L.layerGroup();
  #marks = L.layerGroup();
  /** @type {{request: WarningRequest | undefined, near: number}} */
  #drawn = { request: undefined, near: 0 };
  /** @type {{view: string, cells: CellMap} | null} */
  #lastNetwork = null;
  /** @type {Source | null} */
  #source = null;
  /** @type {CellMap[]} */
  #shown = [];
  /** @type {L.LatLng | null} */
  #asked = null;
  #loading = new AbortController();
  #placed = false;
  #signal;
  #background;

  /**
   * @param {AbortSignal} signal
   * @param {Source} background the cells that are drawn as dots, behind those that matter
   */
  constructor(signal, background) {
    this.#signal = signal;
    this.#background = background;
    const { tileUrl, tileAttribution } = session.settings;
    // An animation that outlives its map throws.
    const still = { zoomAnimation: false, fadeAnimation: false };
    const bare = { zoomControl: false, attributionControl: false, doubleClickZoom: false, trackResize: false };
    const map = L.map(this.#canvas, {
      ...still,
      ...bare,
      minZoom: 2,
      maxZoom: 18,
      preferCanvas: true,
      worldCopyJump: true,
    });
    this.leaflet = map.setView([20, 0], 2);
    for (const layer of [this.#dots, this.#shapes, this.#marks]) {
      layer.addTo(map);
    }
    map.getPane('markerPane')?.setAttribute('aria-hidden', 'true');
    L.control.scale({ imperial: false }).addTo(map);
    addOutline(map, signal);
    if (tileUrl) {
      L.tileLayer(tileUrl).addTo(map);
    }
    map.on('moveend', () => {
      // Another copy of the world may have come into view.
      if (Math.abs(map.getCenter().lng - this.#drawn.near) > 45) {
        this.showShapes(this.#drawn.request);
      }
      this.refresh();
    });
    map.on('click', (event) => this.#pick(event.latlng));
    map.on('keypress', (event) => event.originalEvent.key === 'Enter' && this.#pick(map.getCenter()));
    const resized = new ResizeObserver(() => {
      map.invalidateSize();
      this.refresh();
    });
    resized.observe(this.#canvas);
    signal.addEventListener('abort', () => {
      resized.disconnect();
      map.stop();
      // Leaflet throws if it is removed while it has a frame to draw.
      requestAnimationFrame(() => requestAnimationFrame(() => map.remove()));
    });
    const tools = [
      button('+', () => map.zoomIn(), { 'aria-label': 'Zoom in' }),
      button('−', () => map.zoomOut(), { 'aria-label': 'Zoom out' }),
      button('Fit', () => this.fit(), { 'aria-label': 'Fit the map to the cells' }),
    ];
    this.element = h(
      'div',
      {},
      h('div', { class: 'map-frame' }, this.#canvas, h('div', { class: 'map-tools' }, tools)),
      h(
        'p',
        { class: 'credit' },
        tileUrl && `${tileAttribution ?? ''} `,
        'Outline: Natural Earth, true to a few kilometres.',
      ),
      this.#note,
      this.#details,
    );
  }

  /**
   * @param {Source | null} source the cells that matter
   * @returns {Promise<CellMap | undefined>} those cells; nothing if they failed to load or were asked for again
   */
  show(source) {
    this.#source = source;
    return this.refresh();
  }

  /** @param {WarningRequest | undefined} request */
  showShapes(request) {
    const near = this.leaflet.getCenter().lng;
    this.#drawn = { request, near };
    this.#shapes.clearLayers();
    for (const shape of areasOf(request).flatMap((area) => shapesOf(area, near))) {
      shape.addTo(this.#shapes);
    }
  }

  /** Moves to the cells that matter, or else to the network. */
  fit() {
    const bounds = this.#shown.slice(this.fitsNetwork ? -1 : 0).find((it) => it.bounds)?.bounds;
    if (bounds) {
      const [west, south, east, north] = bounds;
      this.#placed = true;
      this.leaflet.fitBounds(L.latLngBounds([south, west], [north, east]), {
        padding: [36, 36],
        maxZoom: 13,
        animate: false,
      });
    }
  }

  /** @returns {Promise<CellMap | undefined>} */
  async refresh() {
    this.#loading.abort();
    this.#loading = new AbortController();
    const signal = AbortSignal.any([this.#signal, this.#loading.signal]);
    if (signal.aborted) {
      return undefined;
    }
    const view = query({ bbox: this.leaflet.getBounds().pad(0.1).toBBoxString(), zoom: this.leaflet.getZoom() });
    try {
      const [cells, network] = await Promise.all([this.#source?.(view, signal), this.#network(view, signal)]);
      this.#draw(cells, network);
      return cells;
    } catch (error) {
      if (!signal.aborted) {
        this.outdated = true;
        this.#shown = this.#shown.slice(-1);
        this.#marks.clearLayers();
        show(this.#details);
        // Why an area is refused is said beside it.
        const why = error instanceof ApiError && error.status === 422 ? ['The area is faulty.'] : reasons(error);
        show(this.#note, remarks('notice', [['The map cannot show the cells.', ...why].join(' ')]));
      }
      return undefined;
    }
  }

  /** Has the next refresh load the background again, although the map has not moved. */
  forgetBackground() {
    this.#lastNetwork = null;
  }

  /** @type {Source} */
  async #network(view, signal) {
    if (this.#lastNetwork?.view !== view) {
      this.#lastNetwork = { view, cells: await this.#background(view, signal) };
    }
    return this.#lastNetwork.cells;
  }

  /**
   * @param {CellMap | undefined} cells
   * @param {CellMap} network
   */
  #draw(cells, network) {
    this.outdated = false;
    this.#shown = cells ? [cells, network] : [network];
    this.#dots.clearLayers();
    this.#marks.clearLayers();
    for (const cluster of network.clusters) {
      dot(cluster).addTo(this.#dots);
    }
    for (const cluster of cells?.clusters ?? []) {
      mark(cluster).addTo(this.#marks);
    }
    const { unplaced } = this.#shown[0];
    show(
      this.#note,
      unplaced > 0 && remarks('notice', [`Not on the map for want of a position: ${count(unplaced, 'cell')}.`]),
    );
    this.#describe();
    if (!this.#placed && this.#canvas.clientWidth > 0) {
      this.fit();
    }
  }

  /** @param {L.LatLng} place */
  #pick(place) {
    this.#asked = this.onPlace ? null : place;
    this.onPlace?.(place);
    this.#describe();
  }

  #describe() {
    const point = this.#asked && this.leaflet.latLngToLayerPoint(this.#asked);
    /** @param {Cluster} cluster */
    const distance = (cluster) =>
      point?.distanceTo(this.leaflet.latLngToLayerPoint([cluster.lat, cluster.lon])) ?? Infinity;
    const nearest = this.#shown
      .flatMap((it) =>
        it.clusters.filter((cluster) => distance(cluster) < NEAR_PIXELS).sort((a, b) => distance(a) - distance(b)),
      )
      .at(0);
    show(this.#details, nearest && describe(nearest));
  }
}
