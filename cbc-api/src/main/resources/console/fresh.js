/**
 * Keeps figures fresh, and says so when they are not. It polls: each answer proves that the figures are current, and
 * open event streams would use up a browser's six connections to the server, leaving none for a warning.
 */
import { ApiError, now, reasons } from './api.js';
import { h, show } from './dom.js';
import { time } from './words.js';

const OVERDUE_MILLIS = 4000;

/** @type {Set<{confirmedAt: number | null, dueBy: number, problem: string | null}>} */
const feeds = new Set();

function judge() {
  const stale = [...feeds].filter((feed) => feed.problem || Date.now() > feed.dueBy);
  const times = stale.flatMap((feed) => feed.confirmedAt ?? []);
  document.body.classList.toggle('stale', stale.length > 0);
  show(
    /** @type {HTMLElement} */ (document.getElementById('connection')),
    stale.length > 0 && [
      h('strong', {}, 'Connection lost. '),
      stale.find((feed) => feed.problem)?.problem ?? 'The server is slow to answer.',
      times.length > 0 && ` What you see is from ${time(Math.min(...times))} and may be wrong.`,
      ' Trying again …',
    ],
  );
}

setInterval(judge, 500);

/**
 * Refreshes now and then again and again, until the signal ends it. A slow refresh comes less often, so that consoles
 * do not keep a server busy that has a million cells to count.
 * @param {AbortSignal} signal
 * @param {() => Promise<unknown>} refresh
 * @param {number} [periodMillis]
 * @returns {() => void} asks for a refresh at once
 */
export function keepFresh(signal, refresh, periodMillis = 1000) {
  /** @type {typeof feeds extends Set<infer Feed> ? Feed : never} */
  const feed = { confirmedAt: null, dueBy: Date.now() + OVERDUE_MILLIS, problem: null };
  let timer = 0;
  let running = false;
  let again = false;

  async function run() {
    clearTimeout(timer);
    again = running;
    if (running || signal.aborted || document.hidden) {
      return;
    }
    running = true;
    const begun = Date.now();
    try {
      await refresh();
      feed.confirmedAt = now();
      feed.problem = null;
    } catch (error) {
      feed.problem =
        error instanceof ApiError && error.status === 503
          ? 'The server has lost its database or its links.'
          : reasons(error).join(' ').replace(/\.?$/, '.');
    }
    running = false;
    const rest = feed.problem ? 1000 : Math.max(periodMillis, Math.min(5000, 3 * (Date.now() - begun)));
    feed.dueBy = Date.now() + rest + OVERDUE_MILLIS;
    timer = setTimeout(run, again ? 0 : rest);
    judge();
  }

  if (!signal.aborted) {
    feeds.add(feed);
    signal.addEventListener('abort', () => feeds.delete(feed));
    document.addEventListener('visibilitychange', run, { signal });
    run();
  }
  return run;
}
