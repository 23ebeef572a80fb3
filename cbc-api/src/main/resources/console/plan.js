/** What a request comes to in the present inventory. */
import { call, get } from './api.js';

/**
 * @param {WarningRequest} request
 * @returns {import('./map/map.js').Source}
 */
export function cellsOf(request) {
  const body = { area: request.area, texts: request.texts?.map((text) => ({ area: text.area })) };
  return (view, signal) => call('POST', `/map/preview${view}`, { body, signal });
}

/**
 * Those that its texts go to.
 * @param {WarningRequest | undefined} request
 */
export const areasOf = (request) => [
  ...new Set(
    (request?.texts?.length ? request.texts : [{ area: undefined }]).flatMap(
      (text) => text.area ?? request?.area ?? [],
    ),
  ),
];

/** @type {import('./map/map.js').Source} */
export const inventory = (view, signal) => get(`/map${view}`, signal);

/**
 * @param {WarningRequest} request
 * @param {{messages: Message[], notices: import('./dom.js').Child[]}} preview
 * @param {AbortSignal} signal
 * @returns {Promise<import('./confirm.js').Plan>}
 */
export async function planOf(request, { messages, notices }, signal) {
  const [chosen, network] = await Promise.all([cellsOf(request)('', signal), inventory('', signal)]);
  return { request, messages, notices, chosen, network };
}
