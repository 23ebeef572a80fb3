import { call, get, reasons } from '../api.js';
import { ask } from '../confirm.js';
import { button, facts, h, panel, quoted, remarks, show, table } from '../dom.js';
import { filePicker, snapshot } from '../files.js';
import { keepFresh } from '../fresh.js';
import { labelled, levelAsked, levelOfAll, together, toneOf } from '../levels.js';
import { warningTable } from '../listing.js';
import { Pager } from '../pager.js';
import { textOf } from '../phone.js';
import { isAtLeast, session } from '../session.js';
import { intent, isOpen } from '../states.js';
import { count, time } from '../words.js';

/** @param {Campaign} campaign */
const recurrence = ({ recurrence: it }) => it && `${it.cron} (${it.timeZone})`;

/** @param {Area | undefined} area */
const place = (area) => (area?.wholeNetwork ? 'THE WHOLE NETWORK' : Object.keys(area ?? {}).join(', '));

/**
 * What it sends: its warnings, or before the first run of one that recurs, its entries.
 * @param {Campaign} campaign
 * @param {number} [everywhere] the number of cells in the network
 */
function contents({ warnings = [], entries = [] }, everywhere = Infinity) {
  /** @param {number} cells */
  const extent = (cells) => (cells > 0 && cells >= everywhere ? 'THE WHOLE NETWORK: ' : '') + count(cells, 'cell');
  return warnings.length > 0
    ? warnings.map((it) => ({
        level: levelOfAll(it.messages),
        texts: it.messages.map((message) => ({ text: textOf(message), language: message.language })),
        where: extent(it.approval?.request ? it.approval.cells : it.delivery.cells),
        when: time(it.startsAt),
      }))
    : entries.map((it) => ({
        level: levelAsked(it),
        texts: it.texts ?? [],
        where: [...new Set((it.texts ?? [it]).map((text) => place(text.area ?? it.area)))].join('; '),
        when: 'In each run',
      }));
}

/**
 * @param {Campaign} campaign
 * @param {number} [everywhere]
 */
const contentTable = (campaign, everywhere) =>
  table(
    'What it sends',
    ['Level', 'Text', 'Where', 'Starts'],
    contents(campaign, everywhere).map(({ level, texts, where, when }) => [
      labelled(level),
      texts.map((it) => h('p', { class: 'quoted', dir: 'auto', lang: it.language }, it.text)),
      where,
      when,
    ]),
    'Nothing.',
  );

/**
 * Any of its warnings may be for the whole network, so the confirmation is always typed.
 * @param {Campaign} campaign
 * @param {string} verb
 * @param {() => Promise<Campaign>} run
 */
async function askToRun(campaign, verb, run) {
  const network = await get('/map').catch(() => undefined);
  const level = together(contents(campaign).map((it) => it.level));
  const notices = [...new Set(campaign.warnings?.flatMap((it) => it.notices))];
  return ask({
    tone: toneOf(level),
    title: level.test ? 'TESTS: not a real emergency' : 'LIVE ALERTS: this goes to the public',
    body: [
      facts([
        ['Campaign', quoted(campaign.name)],
        ['Recurs', recurrence(campaign)],
      ]),
      remarks('notice', notices),
      contentTable(campaign, network?.cells),
    ],
    action: `${verb} ${level.test ? 'tests' : 'LIVE alerts'}`,
    typed: 'CAMPAIGN',
    run,
  });
}

/** @param {AbortSignal} signal */
function submission(signal) {
  const result = h('div', { role: 'alert' });
  /** @param {File} file */
  async function check(file) {
    show(result);
    try {
      const body = await snapshot(file);
      /** @type {Campaign} */
      const trial = await call('POST', '/campaigns?dryRun=true', { body, signal });
      if (trial.id) {
        const link = h('a', { href: `#/campaigns/${trial.id}` }, 'This campaign has been submitted before.');
        show(result, remarks('notice', [[link, ' To send it again, change its name.']]));
        return;
      }
      const verb = trial.state === 'awaiting-approval' ? 'Ask for approval of these' : 'Send';
      const campaign = await askToRun(trial, verb, () => call('POST', '/campaigns', { body }));
      if (campaign) {
        location.hash = `/campaigns/${campaign.id}`;
      }
    } catch (error) {
      show(result, h('h3', {}, quoted(file.name)), remarks('problem', reasons(error)));
    }
  }
  return panel('Submit a campaign', filePicker('JSON or YAML file, checked before anything is sent', check), result);
}

/** @type {Page} */
export async function campaignsPage(signal) {
  const pager = new Pager('/campaigns', 10);
  const list = h('div', { class: 'figures' }, 'Loading …');
  /** @param {Campaign} it */
  const row = (it) => [
    h('a', { href: `#/campaigns/${it.id}` }, quoted(it.name)),
    intent(it.state),
    Object.entries(it.counts)
      .map(([state, warnings]) => `${warnings} ${state.replace('-', ' ')}`)
      .join(', '),
    it.nextRunAt ? time(it.nextRunAt) : 'None',
    quoted(it.owner),
  ];
  const load = async () => {
    const rows = (await pager.load(signal)).map(row);
    const columns = ['Name', 'State', 'Warnings', 'Next run', 'Submitted by'];
    show(list, table('Campaigns', columns, rows, 'No campaign has been submitted.'), pager.controls(refresh));
  };
  const refresh = keepFresh(signal, load, 5000);
  return h('div', {}, h('h1', {}, 'Campaigns'), panel('Newest first', list), isAtLeast('sender') && submission(signal));
}

/** @type {Page} */
export async function campaignPage(signal, id) {
  const path = `/campaigns/${id}`;
  const content = h('div', { class: 'figures' });
  /** @type {Campaign} */
  let campaign = await get(path, signal);
  const approve = () => askToRun(campaign, 'Approve and send', () => call('POST', `${path}/approve`)).then(refresh);
  const cancel = () =>
    ask({
      tone: 'plain',
      title: 'Cancel this campaign?',
      body: h('p', {}, 'Every warning of ', quoted(campaign.name), ' stops, and none follows.'),
      action: 'Stop the campaign',
      run: () => call('POST', `${path}/cancel`),
    }).then(refresh);
  const load = async () => {
    campaign = await get(path, signal);
    const { state, owner, warnings = [] } = campaign;
    const approvable = state === 'awaiting-approval' && isAtLeast('approver') && owner !== session.me.name;
    show(
      content,
      panel(
        'Summary',
        facts([
          ['State', intent(state)],
          ['Submitted', [quoted(owner), `, ${time(campaign.createdAt)}`]],
          ['Approved by', campaign.approvedBy && quoted(campaign.approvedBy)],
          ['Recurs', recurrence(campaign)],
          ['Next run', campaign.nextRunAt && time(campaign.nextRunAt)],
          ['Last run', campaign.lastRunAt && `${time(campaign.lastRunAt)}: ${campaign.lastRun}`],
        ]),
        h(
          'div',
          { class: 'row' },
          approvable && button('Approve …', approve, { class: 'primary', 'data-key': 'approve' }),
          isOpen(state) && isAtLeast('sender') && button('Cancel the campaign …', cancel, { 'data-key': 'cancel' }),
        ),
      ),
      panel(
        'Warnings',
        warnings.length > 0 ? warningTable('Warnings of the campaign', warnings, '', refresh) : contentTable(campaign),
      ),
    );
  };
  const refresh = keepFresh(signal, load, 2000);
  return h('div', {}, h('h1', {}, 'Campaign ', quoted(campaign.name)), content);
}
