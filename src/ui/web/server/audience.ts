import { setTimeout as pause } from 'node:timers/promises';
import type { RunUpdate } from '../api.ts';

/** A page asks several times a second, or once a second from a tab in the background. */
const PATIENCE_MS = 3000;
/** For the answer to leave, and for other tabs to ask. */
const LAST_CALL_MS = 300;

/** Knows whether a page is watching a run, so that scc does not end before that page has the result. */
export class Audience {
  #waitsUntil = 0;

  noteSent({ result, hasMore }: RunUpdate): void {
    this.#waitsUntil = result && !hasMore ? 0 : Date.now() + PATIENCE_MS;
  }

  /** Call it once the run has ended. */
  async hasSeenTheEnd(): Promise<void> {
    if (Date.now() >= this.#waitsUntil) return;
    while (Date.now() < this.#waitsUntil) await pause(50);
    await pause(LAST_CALL_MS);
  }
}
