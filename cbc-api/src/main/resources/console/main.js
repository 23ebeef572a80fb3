/** Signs in, and shows the page that the address names. */
import { hasKey, reasons, useKey } from './api.js';
import { claimDrafts } from './compose/draft.js';
import { button, h, remarks } from './dom.js';
import { showHeader } from './header.js';
import { approvalPage, approvalsPage } from './pages/approvals.js';
import { auditPage } from './pages/audit.js';
import { campaignPage, campaignsPage } from './pages/campaigns.js';
import { capPage } from './pages/cap.js';
import { composePage } from './pages/compose.js';
import { networkPage } from './pages/network.js';
import { signInPage } from './pages/sign-in.js';
import { simulatorPage } from './pages/simulator.js';
import { updatePage } from './pages/update.js';
import { warningsPage } from './pages/warnings.js';
import { watchPage } from './pages/watch.js';
import { isAtLeast, loadSession } from './session.js';

/** @type {Record<string, [page: Page, role?: Parameters<typeof isAtLeast>[0]]>} */
const PAGES = {
  '/warnings': [warningsPage],
  '/warnings/ID': [watchPage],
  '/warnings/ID/update': [updatePage, 'sender'],
  '/new': [composePage, 'sender'],
  '/cap': [capPage, 'sender'],
  '/approvals': [approvalsPage],
  '/approvals/ID': [approvalPage],
  '/campaigns': [campaignsPage],
  '/campaigns/ID': [campaignPage],
  '/network': [networkPage],
  '/audit': [auditPage, 'admin'],
  '/simulator': [simulatorPage],
};
const ID = /[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/;

const main = /** @type {HTMLElement} */ (document.getElementById('page'));
let visit = new AbortController();
let signedIn = false;
let refused = false;

/**
 * @param {string} title
 * @param {import('./dom.js').Child} content
 */
const message = (title, content) => h('div', {}, h('h1', {}, title), content);

/** @param {AbortSignal} signal */
async function chosenPage(signal) {
  const path = location.hash.slice(1).replace(/^\/?$/, '/warnings');
  if (!hasKey()) {
    signedIn = false;
    showHeader(null, signal);
    return signInPage(refused, navigate);
  }
  if (!signedIn) {
    await loadSession();
    signal.throwIfAborted();
    claimDrafts();
    signedIn = true;
  }
  showHeader(path, signal);
  const name = path.replace(ID, 'ID');
  if (!Object.hasOwn(PAGES, name)) {
    return message('There is no such page', h('a', { href: '#/warnings' }, 'See the warnings'));
  }
  const [page, role] = PAGES[name];
  return role && !isAtLeast(role)
    ? message('Your key may not do this', h('p', {}, `It needs the role ${role}.`))
    : page(signal, path.match(ID)?.[0] ?? '');
}

async function navigate() {
  // What follows a # never reaches a server or its logs.
  const linked = location.hash.match(/^#key=(.+)/);
  if (linked) {
    useKey(new URLSearchParams(linked[0].slice(1)).get('key') ?? '');
    history.replaceState(null, '', '#/warnings');
    signedIn = false;
  }
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  document.querySelector('dialog')?.close();
  main.replaceChildren(h('p', { class: 'empty' }, 'Loading …'));
  const page = await chosenPage(signal).catch((error) =>
    message('This page cannot be shown', [remarks('problem', reasons(error)), button('Try again', navigate)]),
  );
  if (!signal.aborted) {
    main.replaceChildren(page);
    const heading = page.querySelector('h1');
    document.title = `${heading?.textContent} · CBC`;
    heading?.setAttribute('tabindex', '-1');
    (page.querySelector('input')?.type === 'password' ? page.querySelector('input') : heading)?.focus();
  }
}

addEventListener('hashchange', navigate);
addEventListener('keyrefused', () => {
  refused = true;
  navigate();
});
// A file that misses its target would take the console's place.
addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
addEventListener('drop', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
navigate();
