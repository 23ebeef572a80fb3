/** A warning while it is being written, and the request that it makes. */
import { now } from '../api.js';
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
 * @property {{form: string, request: WarningRequest, key: string}} [attempt] a send that may have gone through
 */

const storageKey = () => `cbc.draft.${session.me.name}`;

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
  };
}

/**
 * The one that was being written in this tab, or an empty one.
 * @returns {Draft}
 */
export function savedDraft() {
  const texts = [{ language: session.settings.localLanguages[0] ?? 'en', text: '' }];
  return JSON.parse(sessionStorage.getItem(storageKey()) ?? 'null') ?? { ...draftOf({}), texts, minutes: '720' };
}

/** @param {Draft} draft */
export const saveDraft = (draft) => sessionStorage.setItem(storageKey(), JSON.stringify(draft));

export const dropDraft = () => sessionStorage.removeItem(storageKey());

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
    area: areaOf(draft),
    texts: draft.texts.length ? draft.texts : undefined,
  });
  if (draft.category) {
    const others = { severity: undefined, urgency: undefined, certainty: undefined, messageIdentifier: undefined };
    Object.assign(request, others, { category: draft.category });
    request.texts = request.texts?.map((text) => ({ ...text, category: undefined }));
  }
  if (draft.startsAt) {
    request.startsAt = new Date(draft.startsAt).toISOString();
  }
  if (draft.minutes) {
    const start = Math.max(now(), Date.parse(request.startsAt ?? '') || 0);
    const minutes = Number(draft.minutes);
    request.expiresAt = minutes ? new Date(start + minutes * 60_000).toISOString() : undefined;
    request.numberOfBroadcasts = undefined;
  }
  if (!draft.geofence) {
    Object.assign(request, { geofenceWaitSeconds: undefined, geofenceTriggerSeconds: undefined });
  }
  return { ...request, geofence: draft.geofence || undefined, repetitionSeconds: Number(draft.repetitionSeconds) };
}

/**
 * The request and its Idempotency-Key. They stay the same while the form does, so that a send whose answer was lost is
 * not made twice, also after a step back or a reload.
 * @param {Draft} draft
 */
export function attemptOf(draft) {
  const form = JSON.stringify({ ...draft, attempt: undefined });
  const key = crypto.getRandomValues(new Uint32Array(4)).join('-');
  return draft.attempt?.form === form ? draft.attempt : { form, request: requestOf(draft), key };
}
