/** Where a warning goes: shapes on the map, named areas, or everywhere. */
import { button, choice, h, quoted, remarks, show } from '../dom.js';
import { MapView } from '../map/map.js';
import { Pen } from '../map/pen.js';
import { areasOf, cellsOf, inventory } from '../plan.js';
import { session } from '../session.js';
import { count } from '../words.js';
import { areaOf, sharesArea } from './draft.js';
import { picker } from './picker.js';

export class AreaEditor {
  #list = h('ul', { class: 'parts', 'aria-label': 'Parts of the area' });
  #problems = h('div', { role: 'status' });
  #tools = h('div');
  #common = h('div', { class: 'row spread' });
  #mapped = '';
  #draft;
  #changed;
  #map;
  #pen;
  #picker;

  /**
   * @param {import('./draft.js').Draft} draft is changed in place
   * @param {AbortSignal} signal
   * @param {() => void} changed
   */
  constructor(draft, signal, changed) {
    const { parts } = draft;
    this.#draft = draft;
    this.#changed = changed;
    this.#map = new MapView(signal, inventory);
    this.#pen = new Pen(this.#map, {
      polygon: (polygon) => this.#edit(() => parts.polygons.push(polygon)),
      circle: (circle) => this.#edit(() => parts.circles.push(circle)),
    });
    this.#picker = picker(signal, (scheme, value) =>
      this.#edit(() => (scheme ? parts.geocodes.push({ scheme, value }) : parts.trackingAreas.push(value))),
    );
    /** @type {(label: string, name: 'wholeNetwork' | 'geofence') => HTMLElement} */
    const toggle = (label, name) => {
      const onchange = () => this.#edit(() => Object.assign(draft, { [name]: box.checked }));
      /** @type {HTMLInputElement} */
      const box = h('input', { type: 'checkbox', checked: draft[name], onchange });
      return choice(label, box);
    };
    this.#tools.append(this.#list, this.#picker.element);
    const mayChooseAll = session.me.wholeNetwork || draft.wholeNetwork;
    this.#common.append(this.#pen.element, mayChooseAll ? toggle('The whole network', 'wholeNetwork') : '');
    this.element = h(
      'div',
      {},
      this.#common,
      this.#map.element,
      this.#problems,
      this.#tools,
      toggle('Geofence: phones outside the drawn shapes stay silent', 'geofence'),
    );
    this.#build();
  }

  /** What the user has begun and would wrongly take to be part of the area. */
  unfinished() {
    if (this.#tools.hidden) {
      return [];
    }
    return [
      ...(this.#pen.points.length > 0 ? ['Finish the shape that you are drawing, or discard it.'] : []),
      ...(this.#picker.hasUnadded() ? ['Add the code that you have typed, or clear it.'] : []),
    ];
  }

  /** @param {string[]} problems */
  render(problems) {
    const shared = sharesArea(this.#draft);
    this.#common.inert = !shared;
    this.#tools.hidden = !shared || this.#draft.wholeNetwork;
    show(
      this.#problems,
      remarks('problem', problems),
      !shared &&
        remarks('notice', ['Each text has an area of its own. To change it, have the text use the common area.']),
    );
    const request = { area: areaOf(this.#draft), texts: this.#draft.texts };
    const areas = areasOf(request);
    if (this.#mapped !== JSON.stringify(areas) || this.#map.outdated) {
      this.#mapped = JSON.stringify(areas);
      this.#map.showShapes(request);
      this.#map.show(areas.length > 0 ? cellsOf(request) : null);
    }
  }

  /** @param {() => unknown} change */
  #edit(change) {
    change();
    this.#build();
    this.#changed();
  }

  #build() {
    const { wholeNetwork, parts } = this.#draft;
    if (wholeNetwork) {
      this.#pen.take(null);
    }
    this.#pen.element.inert = wholeNetwork;
    /** @type {(name: string, remove: () => unknown, extra?: HTMLElement) => HTMLElement} */
    const item = (name, remove, extra) => {
      const onclick = () => {
        this.#edit(remove);
        this.#map.leaflet.getContainer().focus({ preventScroll: true });
      };
      return h('li', {}, quoted(name), extra, button('Remove', onclick, { 'aria-label': `Remove ${name}` }));
    };
    const { polygons, circles, trackingAreas, geocodes, emergencyAreas, cells } = parts;
    this.#list.replaceChildren(
      ...polygons.map((_, i) => item(`Polygon ${i + 1}`, () => polygons.splice(i, 1))),
      ...circles.map((circle, i) => item(`Circle ${i + 1}`, () => circles.splice(i, 1), this.#radius(circle))),
      ...trackingAreas.map((name, i) => item(name, () => trackingAreas.splice(i, 1))),
      ...geocodes.map(({ scheme, value }, i) => item(`${scheme} ${value}`, () => geocodes.splice(i, 1))),
      ...emergencyAreas.map((id, i) => item(`Emergency area ${id}`, () => emergencyAreas.splice(i, 1))),
      ...(cells.length ? [item(count(cells.length, 'listed cell'), () => cells.splice(0))] : []),
    );
  }

  /** @param {Circle} circle */
  #radius(circle) {
    const oninput = () => {
      circle.radiusMeters = input.valueAsNumber;

      this.#changed();
    };
    const input = h('input', { type: 'number', min: 1, value: circle.radiusMeters, oninput });
    return h('label', { class: 'choice' }, 'radius', input, 'm');
  }
}
