/** One warning, and where it has landed. */
import { all, get } from '../api.js';
import { facts, h, panel, quoted, remarks, show, table } from '../dom.js';
import { keepFresh } from '../fresh.js';
import { badge, levelOf, levelOfAll, toneOf } from '../levels.js';
import { cancelButton } from '../listing.js';
import { MapView } from '../map/map.js';
import { textOf } from '../phone.js';
import { cellsOf, inventory } from '../plan.js';
import { isAtLeast, session } from '../session.js';
import { intent, isOpen, progress, stateLabel, statesIn, tally } from '../states.js';
import { cause, count, language, number, ownTimes, sentence, share, time } from '../words.js';
import { simulatorPanel } from './simulator.js';

/** Cells can swap states and leave the counts as they were, so every so many polls all is loaded again. */
const POLLS_PER_RELOAD = 10;

/**
 * @param {Warning} warning
 * @param {Cause[]} causes
 */
function delivery(warning, causes) {
  const { delivery: counts } = warning;
  const { done, of } = tally(warning);
  return [
    h('p', { class: 'figure large', role: 'status' }, progress(warning)),
    counts.cells > 0 && h('progress', { value: done, max: of, 'aria-label': 'Share of the cells' }),
    counts.cells > 0 &&
      table(
        'Cells by state',
        ['State', 'Cells', 'Share'],
        statesIn(counts).map((it) => [stateLabel(it), number(counts[it]), share(counts[it], counts.cells)]),
        '',
      ),
    !!counts.failedAreas &&
      remarks('problem', [`No pool has taken ${count(counts.failedAreas, 'area')} whose cells are not known.`]),
    causes.length > 0 &&
      table(
        'Cells by cause',
        ['Cause', 'Cells'],
        causes.map((it) => [stateLabel(it.state, cause(it.cause)), number(it.cells)]),
        '',
      ),
    counts.pools.length > 0 &&
      table(
        'Pools',
        ['Pool', 'Answer'],
        counts.pools.map((it) => [
          quoted(it.pool),
          [stateLabel(it.state, sentence(it.state)), it.cause && h('div', { class: 'note' }, cause(it.cause))],
        ]),
        '',
      ),
  ];
}

/** @param {Message[]} messages */
const messageTable = (messages) =>
  table(
    'Messages',
    ['Language', 'Text', 'Level', 'Message Identifier', 'Serial Number', 'Pages'],
    messages.map((it) => [
      [language(it.language), ownTimes(it), it.cancelled && ' (cancelled)'],
      h('p', { class: 'quoted', dir: 'auto', lang: it.language }, textOf(it)),
      levelOf(it).name,
      it.messageIdentifier,
      `${it.serialNumber} (code ${it.messageCode}, update ${it.updateNumber})`,
      it.pages,
    ]),
    'It has no message.',
  );

/** @param {Version[]} versions */
const history = (versions) =>
  table(
    'Versions',
    ['Version', 'Change', 'When', 'By', 'Messages'],
    versions
      .toReversed()
      .map((it) => [
        it.version,
        sentence(it.change),
        time(it.createdAt),
        quoted(it.author),
        it.messages.map((message) =>
          h(
            'p',
            { class: 'quoted' },
            `${message.messageIdentifier} / ${message.serialNumber}: `,
            quoted(textOf(message), message.language),
          ),
        ),
      ]),
    'Nothing has been sent.',
  );

/** @param {Warning} warning */
function approvalNote({ id, approval }) {
  if (approval?.request) {
    return remarks('notice', [
      h('a', { href: `#/approvals/${id}` }, `Version ${approval.version} awaits approval, and is not on air.`),
    ]);
  }
  const { version, state, decidedBy, reason } = approval ?? {};
  return (
    !!decidedBy &&
    remarks('notice', [[`Version ${version} was ${state} by `, quoted(decidedBy), reason && ': ', quoted(reason)]])
  );
}

/** @type {Page} */
export async function watchPage(signal, id) {
  const path = `/warnings/${id}`;
  const [head, counts, messages, versions] = [h('div'), h('div', { class: 'figures' }), h('div'), h('div')];
  const map = new MapView(signal, inventory);
  /** @type {Warning} */
  let warning = await get(path, signal);
  let loaded = '';
  let polls = 0;

  function renderHead() {
    const level = levelOfAll(warning.messages);
    const over = !isOpen(warning.state);
    show(
      head,
      h(
        'div',
        { class: `banner figures ${toneOf(level)} ${over ? 'over' : ''}` },
        h(
          'div',
          { class: 'row' },
          h('h1', { tabindex: -1 }, badge(level, over), ' ', level.name),
          intent(warning.state),
        ),
        h(
          'div',
          { class: 'row' },
          !over && isAtLeast('sender') && h('a', { class: 'button', href: `#${path}/update` }, 'Update …'),
          cancelButton(warning, () => refresh()),
        ),
      ),
      approvalNote(warning),
      remarks('notice', over ? [] : warning.notices),
    );
    show(
      messages,
      messageTable(warning.messages),
      facts([
        ['Sent by', quoted(warning.owner)],
        ['Starts', time(warning.startsAt)],
        ['Ends', warning.endsAt && time(warning.endsAt)],
        ['Cancelled', warning.cancelledAt && time(warning.cancelledAt)],
        ['Repeats', warning.repetitionSeconds > 0 && `every ${warning.repetitionSeconds} s`],
        ['Id', id],
      ]),
    );
  }

  async function load() {
    warning = await get(path, signal);
    renderHead();
    const state = JSON.stringify(warning);
    if (state === loaded && !map.outdated && ++polls % POLLS_PER_RELOAD !== 0) {
      return;
    }
    const { failed, uncertain, pending, stopping } = warning.delivery;
    /** @type {[Cause[], Version[]]} */
    const [causes, past] = await Promise.all([
      failed + uncertain + pending + stopping > 0 ? all(`${path}/causes`, signal) : [],
      all(`${path}/versions`, signal),
    ]);
    show(counts, delivery(warning, causes));
    show(versions, history(past));
    const proposed = warning.state === 'awaiting-approval' ? warning.approval?.request : undefined;
    const request = proposed ?? past.findLast((it) => ['send', 'update'].includes(it.change))?.request;
    map.showShapes(request);
    await map.show(proposed ? cellsOf(proposed) : (view, own) => get(`${path}/map${view}`, own));
    loaded = state;
  }

  renderHead();
  map.show((view, own) => get(`${path}/map${view}`, own));
  const refresh = keepFresh(signal, load);
  return h(
    'div',
    {},
    head,
    h(
      'div',
      { class: 'columns wide-first' },
      panel('Map', h('div', { class: 'figures' }, map.element)),
      panel('Delivery', counts),
    ),
    panel('Messages', messages),
    session.settings.simulator && simulatorPanel(signal),
    panel('History', versions),
  );
}
