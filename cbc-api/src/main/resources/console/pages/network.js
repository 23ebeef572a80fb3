import { all, get } from '../api.js';
import { h, panel, quoted, show, table } from '../dom.js';
import { keepFresh } from '../fresh.js';
import { inventoryUpload } from '../inventory-upload.js';
import { MapView } from '../map/map.js';
import { Pager } from '../pager.js';
import { inventory } from '../plan.js';
import { isAtLeast } from '../session.js';
import { stateLabel } from '../states.js';
import { cellsByGeneration, count } from '../words.js';

/** @type {Record<string, string>} */
const PROTOCOLS = { sbcap: 'SBc-AP', n50: 'N50', cbsp: 'CBSP', sabp: 'SABP' };

/** @param {Peer} peer */
const peerRow = ({ name, state, problem, protocol, pool, url, nrf, host, port }) => [
  quoted(name),
  [
    state === 'up' ? stateLabel('broadcasting', 'Up') : stateLabel('failed', 'Down'),
    problem && h('div', { class: 'note' }, quoted(problem)),
  ],
  PROTOCOLS[protocol] ?? protocol,
  quoted(pool),
  url ?? nrf?.url ?? `${host}:${port}`,
];

/** @type {Page} */
export async function networkPage(signal) {
  const [peers, failed] = [h('div', { class: 'figures' }, 'Loading …'), h('div', { class: 'figures' }, 'Loading …')];
  const size = h('p');
  const pager = new Pager('/cells/failed', 12);
  /** @type {import('../map/map.js').Source} */
  const counted = async (view, own) => {
    const cells = await inventory(view, own);
    show(size, cells.cells ? cellsByGeneration(cells) : 'The inventory is empty.');
    return cells;
  };
  const map = new MapView(signal, counted);
  map.fitsNetwork = true;

  const loadPeers = async () => {
    /** @type {Peer[]} */
    const found = await all('/peers', signal);
    const downFirst = found.sort((one, other) => one.state.localeCompare(other.state));
    show(
      peers,
      table(
        'Peers',
        ['Name', 'Link', 'Protocol', 'Pool', 'Address'],
        downFirst.map(peerRow),
        'There is no peer, so nothing can be sent.',
      ),
    );
  };
  const loadFailed = async () => {
    /** @type {Member[]} */
    const cells = await pager.load(signal);
    const rows = cells.map((it) => [stateLabel('failed', it.cell), quoted(it.name), it.trackingArea]);
    const total = await map.show(rows.length ? (view, own) => get(`/map/failed${view}`, own) : null);
    show(
      failed,
      total && h('p', { class: 'figure' }, `${count(total.cells, 'cell')} cannot broadcast.`),
      table('Failed cells', ['Cell', 'Name', 'Tracking area'], rows, 'No cell has reported a failure.'),
      pager.controls(refresh),
    );
  };
  keepFresh(signal, loadPeers, 2000);
  const refresh = keepFresh(signal, loadFailed, 2000);

  function imported() {
    map.forgetBackground();
    map.refresh().then(() => map.fit());
  }

  return h(
    'div',
    {},
    h('h1', {}, 'Network'),
    panel('Peers', peers),
    h('div', { class: 'columns wide-first' }, panel('Inventory', size, map.element), panel('Failed cells', failed)),
    isAtLeast('admin') && inventoryUpload(signal, imported),
  );
}
