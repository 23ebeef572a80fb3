/** The states of a cell, worst first. Each has a sign and a name beside its colour. */
import { h } from './dom.js';
import { count, number, sentence, share } from './words.js';

/** @type {Record<CellState, [sign: string, name: string]>} */
const STATES = {
  failed: ['✕', 'Failed'],
  uncertain: ['?', 'No answer'],
  pending: ['…', 'Not yet sent'],
  stopping: ['↓', 'Stopping'],
  accepted: ['→', 'Accepted, not confirmed'],
  broadcasting: ['✓', 'Broadcasting'],
  replaced: ['↔', 'Replaced'],
  stopped: ['–', 'Stopped'],
};

/** @param {Partial<Record<CellState, number>>} counts */
export const statesIn = (counts) => /** @type {CellState[]} */ (Object.keys(STATES)).filter((state) => counts[state]);

/** @param {CellState} state */
export const sign = (state) => h('span', { class: `sign ${state}`, 'aria-hidden': 'true' }, STATES[state][0]);

/**
 * @param {CellState} state
 * @param {string} [name]
 */
export const stateLabel = (state, name = STATES[state][1]) => h('span', { class: 'state' }, sign(state), name);

/** @param {string} state of a warning or a campaign */
export const intent = (state) => h('span', { class: `intent ${state}` }, sentence(state));

/** @param {string} state */
export const isOpen = (state) => ['active', 'scheduled', 'awaiting-approval'].includes(state);

/**
 * One line on what the network has said.
 * @param {{state: string, delivery: Delivery}} of
 */
export function progress({ state, delivery }) {
  if (delivery.cells === 0) {
    return delivery.pools.map((pool) => `${pool.pool}: ${pool.state}`).join(', ') || 'Nothing sent';
  }
  const cells = count(delivery.cells, 'cell');
  if (state === 'scheduled') {
    return `Waiting to start in ${cells}`;
  }
  const [done, word] = isOpen(state)
    ? [delivery.broadcasting, 'confirmed']
    : [delivery.stopped + delivery.replaced, 'stopped'];
  return `${share(done, delivery.cells)} ${word}: ${number(done)} of ${cells}`;
}
