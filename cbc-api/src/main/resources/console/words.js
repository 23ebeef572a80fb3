/** Numbers, times and the API's terms, in plain words. */

const LANGUAGES = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });

/** @type {Record<string, string>} */
export const GENERATIONS = { gsm: '2G', umts: '3G', lte: '4G', nr: '5G' };

/** @type {Record<string, string>} */
const CAUSES = {
  'pws-failure': 'The cell has reported a failure',
  'not-scheduled-by-radio-node': 'The radio node did not take it',
  'no-peer': 'No peer serves the cell',
  'no-answer': 'The network did not answer',
  'link-down': 'The link is down',
  'peer-removed': 'Its peer was removed',
};

/** @param {string | null | undefined} code */
export const cause = (code) => (code && Object.hasOwn(CAUSES, code) ? `${CAUSES[code]} (${code})` : (code ?? ''));

/** @param {number} value */
export const number = (value) => value.toLocaleString('en');

/**
 * @param {number} value
 * @param {string} noun
 */
export const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? '' : 's'}`;

/**
 * Rounded down, so that 100% means all.
 * @param {number} part
 * @param {number} whole
 */
export const share = (part, whole) => `${Math.floor((1000 * part) / whole) / 10}%`;

/** @param {string | number} instant */
export const time = (instant) =>
  new Date(instant).toLocaleString('en-GB', {
    day: 'numeric',
    month: 'short',
    year: new Date(instant).getFullYear() === new Date().getFullYear() ? undefined : 'numeric',
    hour: '2-digit',
    minute: '2-digit',
    second: '2-digit',
    timeZoneName: 'short',
  });

/** @param {string} term such as awaiting-approval */
export const sentence = (term) => term.charAt(0).toUpperCase() + term.slice(1).replaceAll('-', ' ');

/** @param {string | undefined} code */
export function language(code) {
  try {
    return (code && LANGUAGES.of(code)) || code || 'No language';
  } catch {
    return String(code);
  }
}

/** @returns {[code: string, name: string][]} */
export function languages() {
  const letters = [...'abcdefghijklmnopqrstuvwxyz'];
  return letters
    .flatMap((first) => letters.map((second) => first + second))
    .filter((code) => LANGUAGES.of(code) && (code === 'tl' || Intl.getCanonicalLocales(code)[0] === code))
    .map((code) => /** @type {[string, string]} */ ([code, language(code)]))
    .sort((one, other) => one[1].localeCompare(other[1]));
}

/** @param {CellMap} map */
export function cellsByGeneration({ cells, technologies }) {
  const parts = Object.entries(GENERATIONS)
    .filter(([technology]) => technologies[technology])
    .map(([technology, name]) => `${name}: ${number(technologies[technology])}`);
  return count(cells, 'cell') + (parts.length ? ` (${parts.join(', ')})` : '');
}

/**
 * When a text is on air, if that is not the same for all texts of its warning.
 * @param {Message} message
 */
export const ownTimes = ({ startsAt, endsAt }) =>
  startsAt ? ` · from ${time(startsAt)} until ${endsAt ? time(endsAt) : 'it is cancelled'}` : '';
