import { all, get } from './api.js';

const ROLES = ['viewer', 'sender', 'approver', 'admin'];

/** What does not change while someone is signed in. */
export const session = {
  /** @type {Caller} */
  me: { name: '', role: '' },
  /** @type {Settings} */
  settings: { localLanguages: [], capProfile: '', capProfiles: [], simulator: false },
  /** @type {Identifier[]} */
  identifiers: [],
};

export async function loadSession() {
  session.me = await get('/me');
  [session.settings, session.identifiers] = await Promise.all([get('/console'), all('/message-identifiers')]);
}

/**
 * Only for which controls are shown; the server decides.
 * @param {'sender' | 'approver' | 'admin'} role
 */
export const isAtLeast = (role) => ROLES.indexOf(session.me.role) >= ROLES.indexOf(role);
