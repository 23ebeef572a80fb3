import { all, get } from './api.js';
import { button, h, quoted, show } from './dom.js';
import { keepFresh } from './fresh.js';
import { isAtLeast, session } from './session.js';
import { stateLabel } from './states.js';

const PERIOD_MILLIS = 3000;

/** @type {{waiting: string, peers: Peer[] | null}} */
let known = { waiting: '', peers: null };

function signOut() {
  sessionStorage.clear();
  history.replaceState(null, '', location.pathname);
  location.reload();
}

/** @param {Peer[]} peers */
function links(peers) {
  const down = peers.filter((peer) => peer.state !== 'up').length;
  return peers.length > 0 && down === 0
    ? stateLabel('broadcasting', 'All links up')
    : stateLabel('failed', peers.length ? `${down} of ${peers.length} links down` : 'No peers');
}

/** @param {string} path */
function content(path) {
  /** @type {[string, string, boolean][]} */
  const entries = [
    ['/warnings', 'Warnings', true],
    ['/approvals', `Approvals${known.waiting}`, true],
    ['/campaigns', 'Campaigns', true],
    ['/network', 'Network', true],
    ['/audit', 'Audit log', isAtLeast('admin')],
    ['/simulator', 'Simulator', session.settings.simulator],
  ];
  return [
    h(
      'nav',
      { 'aria-label': 'Pages' },
      isAtLeast('sender') && h('a', { href: '#/new', class: 'new' }, 'New warning'),
      entries.map(
        ([to, name, shown]) => shown && h('a', { href: `#${to}`, 'aria-current': path.startsWith(to) && 'page' }, name),
      ),
    ),
    h(
      'div',
      { class: 'row' },
      h('a', { href: '#/network', class: 'links' }, known.peers ? links(known.peers) : 'Links …'),
      h('span', { class: 'caller' }, quoted(session.me.name), ` (${session.me.role})`),
      button('Sign out', signOut),
    ),
  ];
}

/**
 * @param {string | null} path null while nobody is signed in
 * @param {AbortSignal} signal
 */
export function showHeader(path, signal) {
  const header = /** @type {HTMLElement} */ (document.getElementById('header'));
  const render = () =>
    show(
      header,
      h('span', { class: 'brand' }, h('img', { src: 'console/icon.svg', alt: '' }), 'CBC'),
      path !== null && content(path),
    );
  render();
  if (path !== null) {
    const refresh = async () => {
      const [approvals, peers] = await Promise.all([get('/approvals?limit=9', signal), all('/peers', signal)]);
      known = {
        waiting: approvals.items.length ? ` (${approvals.items.length}${approvals.next ? '+' : ''})` : '',
        peers,
      };
      render();
    };
    keepFresh(signal, refresh, PERIOD_MILLIS);
  }
}
