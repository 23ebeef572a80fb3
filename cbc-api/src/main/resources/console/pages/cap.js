/** A CAP file goes to the server as it is, so that its signature holds and a later message can refer to it. */
import { call, query, reasons } from '../api.js';
import { ask, askToSubmit, statement, wording } from '../confirm.js';
import { button, field, h, options, panel, quoted, remarks } from '../dom.js';
import { filePicker, onFileDropped, snapshot } from '../files.js';
import { labelled, levelOfAll } from '../levels.js';
import { MapView } from '../map/map.js';
import { phones, textOf } from '../phone.js';
import { cellsOf, inventory, planOf } from '../plan.js';
import { session } from '../session.js';
import { count } from '../words.js';

/** @typedef {{outcome: string, note: string, id?: string, startsAt?: string, affected: Warning[], approval?: Approval | null}} Outcome */

/** @type {File | null} */
let dropped = null;

/** @param {File} file one that was dropped on another page */
export function openCapFile(file) {
  dropped = file;
  location.hash = '/cap';
}

/**
 * What a message would do just now, and how to ask whether it shall.
 * @param {Blob} body
 * @param {string} profile
 * @param {AbortSignal} signal
 * @returns {Promise<{content: import('../dom.js').Child[], request?: WarningRequest, confirm?: () => Promise<Outcome | undefined>}>}
 */
async function forecast(body, profile, signal) {
  /** @type {Outcome} */
  const { outcome, note, id, affected, approval, startsAt } = await call(
    'POST',
    `/cap${query({ profile, dryRun: true })}`,
    {
      body,
      signal,
    },
  );
  const run = () => call('POST', `/cap${query({ profile })}`, { body });
  if (outcome === 'duplicate') {
    return {
      content: [
        remarks('notice', ['This message has been received before.']),
        id && h('a', { href: `#/warnings/${id}` }, 'See the warning'),
      ],
    };
  }
  if (outcome === 'ignored' || outcome === 'cancelled') {
    const title = affected.length
      ? `Cancel ${count(affected.length, 'warning')}?`
      : 'Submit a message that changes nothing now?';
    const describe = () =>
      affected.length
        ? affected.flatMap((it) => [
            h('p', {}, 'It cancels: ', labelled(levelOfAll(it.messages))),
            ...wording(it.messages),
          ])
        : remarks('notice', [note]);
    const action = affected.length ? 'Stop broadcasting' : 'Submit it';
    return { content: [describe()], confirm: () => ask({ tone: 'plain', title, body: describe(), action, run }) };
  }
  /** @type {Preview & {request: WarningRequest}} */
  const { request, messages, notices } = await call('POST', `/cap/preview${query({ profile })}`, { body, signal });
  const effects = affected.map((it) => [
    it.id === id ? 'It replaces: ' : 'It cancels: ',
    quoted(textOf(it.messages[0])),
  ]);
  // An Update may replace a running warning before it takes effect, so that there is no gap.
  const plan = await planOf({ ...request, startsAt }, { messages, notices: [...effects, ...notices] }, signal);
  return {
    content: [phones(messages), statement(plan)],
    request,
    confirm: () => askToSubmit(plan, !!approval?.request, outcome === 'sent' ? 'Send' : 'Update', run),
  };
}

/** @type {Page} */
export async function capPage(signal) {
  const { capProfile, capProfiles } = session.settings;
  const profile = h(
    'select',
    { onchange: () => file && check(file) },
    options(
      [
        ['', `as the file says, or else ${capProfile}`],
        ...capProfiles.map((it) => /** @type {[string, string]} */ ([it, it])),
      ],
      '',
    ),
  );
  const result = h('div', { role: 'status' });
  const map = new MapView(signal, inventory);
  let file = dropped;
  let checking = new AbortController();
  dropped = null;

  /** @param {File} chosen */
  async function check(chosen) {
    file = chosen;
    checking.abort();
    checking = new AbortController();
    const own = AbortSignal.any([signal, checking.signal]);
    /** @param {import('../dom.js').Child[]} content */
    const report = (...content) => result.replaceChildren(h('div', {}, h('h3', {}, quoted(chosen.name)), ...content));
    /** @param {unknown} error */
    const complain = (error) => !own.aborted && report(remarks('problem', reasons(error)));

    /** @param {Blob} body the network may have moved on since it was checked */
    async function review(body) {
      const { content, confirm } = await forecast(body, profile.value, own);
      const answer = await confirm?.();
      if (answer?.id && !own.aborted) {
        location.hash = `/warnings/${answer.id}`;
      } else if (answer || !confirm) {
        report(...(answer ? [remarks('notice', [answer.note])] : content));
      }
    }

    report('Checking …');
    map.showShapes(undefined);
    map.show(null);
    try {
      const body = await snapshot(chosen);
      const { content, request, confirm } = await forecast(body, profile.value, own);
      report(...content, confirm && button('Review …', () => review(body).catch(complain), { class: 'primary' }));
      if (request) {
        map.showShapes(request);
        await map.show(cellsOf(request)).then((cells) => cells && map.fit());
      }
    } catch (error) {
      complain(error);
    }
  }

  if (file) {
    check(file);
  }
  return onFileDropped(
    h(
      'div',
      {},
      h(
        'div',
        { class: 'row spread' },
        h('h1', {}, 'New warning from a CAP file'),
        h('a', { href: '#/new' }, 'Write one instead'),
      ),
      h(
        'div',
        { class: 'columns' },
        panel('What', filePicker('CAP file', check), field('Profile', profile), result),
        panel('Where', map.element),
      ),
    ),
    check,
  );
}
