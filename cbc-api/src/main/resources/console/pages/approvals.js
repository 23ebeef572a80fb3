import { call, get, reasons } from '../api.js';
import { ask, askToBroadcast, statement, wording } from '../confirm.js';
import { button, field, h, panel, quoted, remarks, show, table } from '../dom.js';
import { keepFresh } from '../fresh.js';
import { labelled, levelOfAll } from '../levels.js';
import { headline } from '../listing.js';
import { MapView } from '../map/map.js';
import { Pager } from '../pager.js';
import { phones } from '../phone.js';
import { cellsOf, inventory, planOf } from '../plan.js';
import { isAtLeast, session } from '../session.js';
import { count, time } from '../words.js';

/** @param {Warning & {approval: Approval}} warning */
const row = ({ id, state, approval }) => [
  labelled(levelOfAll(approval.messages)),
  headline(`#/approvals/${id}`, approval.messages),
  approval.wholeNetwork ? h('strong', {}, 'The whole network') : count(approval.cells, 'cell'),
  state === 'awaiting-approval' ? 'New warning' : 'Update',
  quoted(approval.requestedBy),
  time(approval.requestedAt),
];

/** @type {Page} */
export async function approvalsPage(signal) {
  const pager = new Pager('/approvals', 25);
  const queue = h('div', { class: 'figures' }, 'Loading …');
  const refresh = keepFresh(signal, async () => {
    const rows = (await pager.load(signal)).map(row);
    const columns = ['Level', 'Text', 'Where', 'Kind', 'Asked by', 'Since'];
    show(queue, table('Queue', columns, rows, 'No warning awaits approval.'), pager.controls(refresh));
  });
  const campaigns = h(
    'p',
    { class: 'note' },
    'A ',
    h('a', { href: '#/campaigns' }, 'campaign'),
    ' is approved as a whole on its own page.',
  );
  return h('div', {}, h('h1', {}, 'Approvals'), panel('Awaiting a second person', queue, campaigns));
}

/**
 * A decision names the version that was on the screen, so that no later one can slip in.
 * @param {string} id
 * @param {Approval} approval
 * @param {import('../confirm.js').Plan | null} plan absent when its area can no longer be worked out
 */
function decisions(id, { version, requestedBy, messages }, plan) {
  /** @type {(verb: string, reason?: string) => Promise<unknown>} */
  const decide = (verb, reason) => call('POST', `/warnings/${id}/${verb}`, { body: { version, reason } });
  /** @param {unknown} done */
  const leave = (done) => done && location.assign(`#/warnings/${id}`);
  const reject = () => {
    const reason = h('input', { maxlength: 1000, dir: 'auto' });
    const body = [wording(messages), field('Reason, for its sender', reason)];
    const run = () => decide('reject', reason.value || undefined);
    return ask({ tone: 'plain', title: 'Reject this version?', body, action: 'Reject it', run }).then(leave);
  };
  const approve = () => plan && askToBroadcast(plan, 'Approve and send', () => decide('approve')).then(leave);
  const own = requestedBy === session.me.name;
  return [
    own && remarks('notice', ['You asked for this yourself, so someone else must approve it.']),
    h(
      'div',
      { class: 'row' },
      !own && plan && button('Approve …', approve, { class: 'primary' }),
      button('Reject …', reject),
    ),
  ];
}

/** @type {Page} */
export async function approvalPage(signal, id) {
  const content = h('div', {}, 'Loading …');
  const map = new MapView(signal, inventory);
  /** @type {Warning} */
  let warning = await get(`/warnings/${id}`, signal);
  let shown = '';

  /** @param {Approval | null} approval */
  async function render(approval) {
    const request = approval?.request;
    map.showShapes(request);
    map.show(request ? cellsOf(request) : null).then((cells) => cells && map.fit());
    if (!approval || !request) {
      return [h('p', {}, 'No version of this warning awaits approval any more.')];
    }
    const [plan, problems] = await planOf(request, approval, signal).then(
      (found) => /** @type {const} */ ([found, null]),
      (error) => (error.inDoubt === false ? /** @type {const} */ ([null, reasons(error)]) : Promise.reject(error)),
    );
    return [
      h(
        'p',
        {},
        quoted(approval.requestedBy),
        ` asked for version ${approval.version} on ${time(approval.requestedAt)}.`,
      ),
      phones(approval.messages),
      plan ? statement(plan) : remarks('problem', problems ?? []),
      warning.state === 'active' && [h('h3', {}, 'It would replace'), ...wording(warning.messages)],
      isAtLeast('approver') && decisions(id, approval, plan),
    ];
  }

  keepFresh(signal, async () => {
    warning = await get(`/warnings/${id}`, signal);
    const state = `${warning.approval?.version} ${warning.approval?.state}`;
    if (state !== shown) {
      content.replaceChildren(h('div', {}, ...(await render(warning.approval))));
      shown = state;
    }
  });
  return h(
    'div',
    {},
    h(
      'div',
      { class: 'row spread' },
      h('h1', {}, 'Approve or reject'),
      h('a', { href: `#/warnings/${id}` }, 'See the warning'),
    ),
    h('div', { class: 'columns' }, panel('What', content), panel('Where', map.element)),
  );
}
