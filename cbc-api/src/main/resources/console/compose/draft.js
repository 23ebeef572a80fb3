/** A warning while it is being written, and the request that it makes. */
import { now } from '../api.js';
import { isEtws } from '../levels.js';
import { session } from '../session.js';

/**
 * @typedef {object} Draft
 * @property {string} category empty for none, or in an update for the present one
 * @property {TextRequest[]} texts
 * @property {Required<Omit<Area, 'geometry' | 'wholeNetwork'>> & {polygons: any[]}} parts
 * @property {boolean} wholeNetwork
 * @property {boolean} geofence
 * @property {string} minutes how long it lasts: 0 until it is cancelled, and empty in an update for no change
 * @property {string} repetitionSeconds
 * @property {string} startsAt in local time; empty for no change
 * @property {WarningRequest} base of an update: the fields that the form lacks stay as they are
 * @property {string} key of a new warning its Idempotency-Key, and of an update the version that it starts from
 * @property {boolean} [tried] whether a send with that key may have gone through
 * @property {string} [sentAs] the warning that an earlier send of it has become
 */

const DRAFT = 'cbc.draft.';
const AUTHOR = 'cbc.author';

export const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join('-');

/**
 * @param {WarningRequest} base
 * @returns {Draft}
 */
export function draftOf(base) {
  const texts = structuredClone(base.texts ?? []);
  // CAP gives each text its own area, and mostly the same one.
  const areas = new Set(texts.map((text) => JSON.stringify(text.area ?? base.area)));
  const area = (areas.size === 1 && texts[0].area) || base.area || {};
  for (const text of areas.size === 1 ? texts : []) {
    text.area = undefined;
  }
  const {
    cells = [],
    trackingAreas = [],
    emergencyAreas = [],
    circles = [],
    geocodes = [],
    geometry,
  } = structuredClone(area);
  const polygons = geometry?.type === 'GeometryCollection' ? geometry.geometries : geometry ? [geometry] : [];
  return {
    category: '',
    texts,
    parts: { cells, trackingAreas, emergencyAreas, circles, geocodes, polygons },
    wholeNetwork: area.wholeNetwork ?? false,
    geofence: base.geofence ?? false,
    minutes: '',
    repetitionSeconds: String(base.repetitionSeconds ?? 60),
    startsAt: '',
    base,
    key: '',
  };
}

/** @returns {Draft} */
export function emptyDraft() {
  const texts = [{ language: session.settings.localLanguages[0] ?? 'en', text: '' }];
  return { ...draftOf({}), texts, minutes: '720', key: newKey() };
}

/** Drops the drafts that another person has left in this tab. The same person keeps them under a new key or token. */
export function claimDrafts() {
  if (sessionStorage.getItem(AUTHOR) !== session.me.name) {
    for (const item of Object.keys(sessionStorage).filter((it) => it.startsWith(DRAFT))) {
      sessionStorage.removeItem(item);
    }
    sessionStorage.setItem(AUTHOR, session.me.name);
  }
}

/**
 * The one that was being written in this tab.
 * @param {string} name
 * @returns {Draft | null}
 */
export const savedDraft = (name) => JSON.parse(sessionStorage.getItem(DRAFT + name) ?? 'null');

/** @param {string} name */
export const dropDraft = (name) => sessionStorage.removeItem(DRAFT + name);

/**
 * @param {string} name
 * @param {Draft} draft
 */
export function saveDraft(name, draft) {
  try {
    sessionStorage.setItem(DRAFT + name, JSON.stringify(draft));
  } catch {
    // One that is too large for the browser's storage can still be sent.
    dropDraft(name);
  }
}

/**
 * Whether any text goes to the common area, and not to one of its own.
 * @param {Draft} draft
 */
export const sharesArea = ({ texts }) => texts.length === 0 || texts.some((text) => !text.area);

/**
 * @param {Draft} draft
 * @returns {Area | undefined}
 */
export function areaOf({ wholeNetwork, parts: { polygons, ...lists } }) {
  if (wholeNetwork) {
    return { wholeNetwork };
  }
  /** @type {Area} */
  const area = Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0));
  if (polygons.length > 0) {
    area.geometry = { type: 'GeometryCollection', geometries: polygons };
  }
  return Object.keys(area).length > 0 ? area : undefined;
}

/**
 * @param {Draft} draft
 * @returns {WarningRequest}
 */
export function requestOf(draft) {
  const request = structuredClone({
    ...draft.base,
    area: sharesArea(draft) ? areaOf(draft) : undefined,
    texts: draft.texts.length ? draft.texts : undefined,
  });
  if (draft.category) {
    const others = { severity: undefined, urgency: undefined, certainty: undefined, messageIdentifier: undefined };
    Object.assign(request, others, { category: draft.category });
    request.texts = request.texts?.map((text) => ({ ...text, category: undefined }));
    request.etws = isEtws(draft.category) ? request.etws : undefined;
  }
  if (draft.category || draft.texts.some(({ text }, i) => text !== draft.base.texts?.[i]?.text)) {
    // Phones would drop a new text under the Serial Number of the old.
    request.serialNumber = undefined;
  }
  if (draft.startsAt) {
    request.startsAt = new Date(draft.startsAt).toISOString();
    request.texts = request.texts?.map((text) => ({ ...text, startsAt: undefined }));
  }
  if (draft.minutes) {
    const start = Math.max(now(), Date.parse(request.startsAt ?? '') || 0);
    const minutes = Number(draft.minutes);
    request.expiresAt = minutes ? new Date(start + minutes * 60_000).toISOString() : undefined;
    request.numberOfBroadcasts = undefined;
    request.texts = request.texts?.map((text) => ({ ...text, expiresAt: undefined }));
  }
  if (!draft.geofence) {
    Object.assign(request, { geofenceWaitSeconds: undefined, geofenceTriggerSeconds: undefined });
  }
  return { ...request, geofence: draft.geofence || undefined, repetitionSeconds: Number(draft.repetitionSeconds) };
}
