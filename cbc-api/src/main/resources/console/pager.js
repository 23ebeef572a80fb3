import { get, query } from './api.js';
import { button, h } from './dom.js';

/** A place in one of the API's paged lists. */
export class Pager {
  /** @type {string[]} */
  #cursors = [];
  /** @type {string | null} */
  #next = null;

  /**
   * @param {string} path
   * @param {number} size
   */
  constructor(path, size) {
    this.path = path;
    this.size = size;
  }

  rewind() {
    this.#cursors = [];
  }

  /**
   * @param {AbortSignal} signal
   * @param {Record<string, string>} [filter]
   * @returns {Promise<any[]>}
   */
  async load(signal, filter = {}) {
    const page = await get(this.path + query({ ...filter, limit: this.size, cursor: this.#cursors.at(-1) }), signal);
    this.#next = page.next;
    return page.items;
  }

  /** @param {() => unknown} refresh */
  controls(refresh) {
    const back = () => {
      this.#cursors.pop();
      refresh();
    };
    const forward = () => {
      this.#cursors.push(...(this.#next ? [this.#next] : []));
      this.#next = null;
      refresh();
    };
    const first = this.#cursors.length === 0;
    return (
      !(first && !this.#next) &&
      h(
        'div',
        { class: 'row pager' },
        button('Previous', back, { disabled: first }),
        `Page ${this.#cursors.length + 1}`,
        button('Next', forward, { disabled: !this.#next }),
      )
    );
  }
}
