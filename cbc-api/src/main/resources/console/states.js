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
 * Of a warning that is not over: its cells, less those that a cancel or an update has taken from it.
 * @param {Delivery} delivery
 */
export const intended = ({ cells, stopped }) => cells - stopped;

/**
 * How many cells are as they should be, of how many.
 * @param {{state: string, delivery: Delivery}} of
 */
export const tally = ({ state, delivery }) =>
  isOpen(state)
    ? { done: delivery.broadcasting, of: intended(delivery) || delivery.cells, word: 'confirmed' }
    : { done: delivery.stopped + delivery.replaced, of: delivery.cells, word: 'stopped' };

/**
 * One line on what the network has said.
 * @param {{state: string, delivery: Delivery}} of
 */
export function progress({ state, delivery }) {
  if (delivery.cells === 0) {
    return delivery.pools.map((pool) => `${pool.pool}: ${pool.state}`).join(', ') || 'Nothing sent';
  }
  const { done, of, word } = tally({ state, delivery });
  return state === 'scheduled'
    ? `Waiting to start in ${count(of, 'cell')}`
    : `${share(done, of)} ${word}: ${number(done)} of ${count(of, 'cell')}`;
}
