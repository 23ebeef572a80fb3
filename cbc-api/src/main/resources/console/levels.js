/** The categories in plain words, and what tells a live alert from a test. */
import { h } from './dom.js';
import { session } from './session.js';

const ETWS = 'It replaces any other earthquake or tsunami warning in its cells.';
const TEST = 'Most phones show it only if their owner has switched tests on.';

/** @type {[category: string, name: string, meaning: string][]} */
const LEVELS = [
  ['presidential', 'National alert', 'The highest level. Nobody can switch it off.'],
  ['extreme', 'Extreme alert', 'An extraordinary threat to life, here and now.'],
  ['severe', 'Severe alert', 'A serious threat to life or property.'],
  ['public-safety', 'Public safety alert', 'Advice that may save lives, with no immediate threat.'],
  ['amber', 'Missing child', 'An appeal to help find an abducted child.'],
  ['info', 'Information', 'Advice with no alarm. Many phones do not show it.'],
  ['earthquake', 'Earthquake', ETWS],
  ['tsunami', 'Tsunami', ETWS],
  ['earthquake-tsunami', 'Earthquake and tsunami', ETWS],
  ['etws-other', 'Other emergency (ETWS)', ETWS],
  ['exercise', 'Exercise', TEST],
  ['monthly-test', 'Monthly test', TEST],
  ['local-test', 'Local test', TEST],
  ['operator', "Operator's test", TEST],
  ['etws-test', 'Earthquake test (ETWS)', 'Only test devices show it.'],
];

/** @typedef {{name: string, test: boolean}} Level */

/** @param {number | null | undefined} value */
const entryOf = (value) => session.identifiers.find((it) => value != null && it.first <= value && value <= it.last);

/** @param {string | undefined} category */
const entryNamed = (category) => session.identifiers.find((it) => it.names.includes(category?.toLowerCase() ?? ''));

/**
 * What is not known to be a test counts as live.
 * @param {Identifier | undefined} entry
 * @returns {Level}
 */
function levelOfEntry(entry) {
  const local = entry?.languageFiltering ? entryOf(entry.twin) : entry;
  const known = LEVELS.find(([category]) => local?.names.includes(category) || local?.wea?.toLowerCase() === category);
  return { name: known?.[1] ?? local?.meaning ?? 'Alert', test: entry?.test ?? false };
}

/** @param {string} category */
export const isEtws = (category) => entryNamed(category)?.etws ?? false;

/** The identifier of each ETWS Warning Type. Any higher type counts as the last. */
const OF_WARNING_TYPE = [4352, 4353, 4354, 4355, 4356];

/**
 * Phones name an ETWS alarm by its Warning Type, which may be another than its identifier implies.
 * @param {{messageIdentifier: number, warningType?: number}} message
 * @returns {Level}
 */
export function levelOf({ messageIdentifier, warningType }) {
  const own = levelOfEntry(entryOf(messageIdentifier));
  const ofType = warningType === undefined ? messageIdentifier : OF_WARNING_TYPE[Math.min(warningType, 4)];
  return ofType === messageIdentifier
    ? own
    : { ...own, name: `${levelOfEntry(entryOf(ofType)).name} (sent as ${own.name})` };
}

/**
 * One live message makes the whole live.
 * @param {Level[]} levels
 * @returns {Level}
 */
export const together = (levels) => ({
  name: [...new Set(levels.map((level) => level.name))].join(', '),
  test: levels.length > 0 && levels.every((level) => level.test),
});

/** @param {Message[]} messages */
export const levelOfAll = (messages) => together(messages.map(levelOf));

/** @param {WarningRequest} request */
export const levelAsked = (request) =>
  together(
    (request.texts?.length ? request.texts : [{ category: undefined }]).map((text) =>
      levelOfEntry(entryNamed(text.category ?? request.category) ?? entryOf(request.messageIdentifier)),
    ),
  );

/** Those that the key may send. */
export function levelChoices() {
  const { categories, messageIdentifiers } = session.me;
  const allowed = [...(categories ?? []).map(entryNamed), ...(messageIdentifiers ?? []).map(entryOf)];
  return LEVELS.map(([category, name, meaning]) => ({ category, name, meaning, entry: entryNamed(category) }))
    .filter(({ entry }) => (!categories && !messageIdentifiers) || allowed.includes(entry))
    .map(({ entry, ...level }) => ({ ...level, test: entry?.test ?? false }));
}

/** @param {Level} level */
export const toneOf = (level) => (level.test ? 'test' : 'live');

/**
 * @param {Level} level
 * @param {boolean} [over] so that a warning that has ended is not taken to be on air
 */
export const badge = (level, over) =>
  h('span', { class: `badge ${toneOf(level)} ${over ? 'over' : ''}` }, level.test ? 'TEST' : over ? 'ALERT' : 'LIVE');

/**
 * @param {Level} level
 * @param {boolean} [over]
 */
export const labelled = (level, over) => h('span', { class: 'level' }, badge(level, over), ' ', level.name);
