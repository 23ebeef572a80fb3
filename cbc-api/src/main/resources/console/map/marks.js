/** How the server's clusters of cells look on the map. */
import { h, quoted, table } from '../dom.js';
import { sign, stateLabel, statesIn } from '../states.js';
import { cause, count, number } from '../words.js';
import * as L from './leaflet.js';

/**
 * A ring of the states' shares around the sign of the worst; with no states, a plain mark for chosen cells.
 * @param {Cluster} cluster
 */
export function mark(cluster) {
  const states = statesIn(cluster.states);
  const element = h('span', { class: 'mark' }, states.length ? sign(states[0]) : h('span', { class: 'sign chosen' }));
  let turn = 0;
  const slices = states.map((state) => {
    const from = turn;
    turn += (cluster.states[state] ?? 0) / cluster.cells;
    return `var(--${state}) ${from}turn ${turn}turn`;
  });
  element.style.background = states.length > 1 ? `conic-gradient(${slices})` : '';
  return L.marker([cluster.lat, cluster.lon], {
    icon: L.divIcon({ html: element, className: '', iconSize: [30, 30] }),
    keyboard: false,
    interactive: false,
  });
}

/**
 * The rest of the network.
 * @param {Cluster} cluster
 */
export const dot = (cluster) =>
  L.circleMarker([cluster.lat, cluster.lon], {
    radius: 3.5,
    color: '#5c6873',
    weight: 1.5,
    fill: false,
    interactive: false,
  });

/** @param {Cluster} cluster */
export function describe({ cells, states, members }) {
  if (members) {
    const stated = statesIn(states).length > 0;
    return table(
      'Cells at this place',
      ['Cell', 'Name', 'Tracking area', ...(stated ? ['State'] : [])],
      members.map((it) => [
        it.cell,
        quoted(it.name),
        it.trackingArea,
        ...(it.state ? [[stateLabel(it.state), it.cause && h('div', { class: 'note' }, cause(it.cause))]] : []),
      ]),
      '',
    );
  }
  const shares = statesIn(states).map((state) => [stateLabel(state), ` ${number(states[state] ?? 0)}. `]);
  return h('p', {}, `${count(cells, 'cell')} here. `, shares, 'Zoom in to see each.');
}
