/** The REST API. The key lasts as long as the tab, and goes nowhere but into the Authorization header. */

const KEY = 'cbc.key';
const PATIENCE_MILLIS = 30_000;

let clockOffset = 0;

export class ApiError extends Error {
  /**
   * @param {number} status 0 when no answer came
   * @param {Problem[]} problems
   */
  constructor(status, problems) {
    super(problems.map(problemText).join('; '));
    this.status = status;
    this.problems = problems;
  }

  /** Whether the request may have been carried out all the same. */
  get inDoubt() {
    return this.status === 0 || this.status >= 500;
  }
}

/** @param {Problem} problem */
export const problemText = ({ field, message }) => (field ? `${field}: ${message}` : message);

/** @param {unknown} error */
export const reasons = (error) => (error instanceof ApiError ? error.problems.map(problemText) : [String(error)]);

export const hasKey = () => sessionStorage.getItem(KEY) !== null;

/** @param {string} key */
export const useKey = (key) => sessionStorage.setItem(KEY, key);

/** By the server's clock, so that a wrong one here cannot end a warning early. */
export const now = () => Date.now() + clockOffset;

/**
 * @typedef {object} Extras
 * @property {object} [body] a Blob goes as it is, and anything else as JSON
 * @property {Record<string, string>} [headers]
 * @property {AbortSignal} [signal]
 * @property {number} [patience] in milliseconds
 */

/**
 * @param {string} method
 * @param {string} path
 * @param {Extras} [extras]
 * @returns {Promise<any>} JSON, or else a Blob
 */
export async function call(method, path, { body, headers, signal, patience = PATIENCE_MILLIS } = {}) {
  const raw = body instanceof Blob;
  let response;
  let content;
  try {
    response = await fetch(`api/v1${path}`, {
      method,
      body: raw ? body : JSON.stringify(body),
      headers: {
        Authorization: `Bearer ${sessionStorage.getItem(KEY)}`,
        Accept: 'application/json, */*;q=0.1',
        'Content-Type': raw ? 'application/octet-stream' : 'application/json',
        ...headers,
      },
      signal: AbortSignal.any([AbortSignal.timeout(patience), ...(signal ? [signal] : [])]),
    });
    content = await (response.headers.get('Content-Type')?.includes('json') ? response.json() : response.blob());
  } catch {
    signal?.throwIfAborted();
    throw new ApiError(0, [{ field: '', message: 'The server does not answer.' }]);
  }
  signal?.throwIfAborted();
  const date = Date.parse(response.headers.get('Date') ?? '');
  clockOffset = Number.isNaN(date) ? clockOffset : date - Date.now();
  if (response.status === 401 && hasKey()) {
    sessionStorage.removeItem(KEY);
    dispatchEvent(new Event('keyrefused'));
  }
  if (!response.ok) {
    const unexplained = { field: '', message: `The server answered ${response.status}.` };
    throw new ApiError(response.status, content.problems ?? [unexplained]);
  }
  return content;
}

/**
 * @param {string} path
 * @param {AbortSignal} [signal]
 */
export const get = (path, signal) => call('GET', path, { signal });

/**
 * The items of every page.
 * @param {string} path with no query
 * @param {AbortSignal} [signal]
 * @returns {Promise<any[]>}
 */
export async function all(path, signal) {
  const items = [];
  let cursor = '';
  do {
    const page = await get(path + query({ limit: 10_000, cursor }), signal);
    items.push(...page.items);
    cursor = page.next;
  } while (cursor);
  return items;
}

/** @param {Record<string, string | number | boolean | null | undefined>} parameters empty ones are left out */
export function query(parameters) {
  const given = Object.entries(parameters).filter(([, value]) => value || value === 0);
  return given.length ? `?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}` : '';
}
