import type { Key } from './keys.ts';

const BOUNCE_MS = 300;

/** An Enter that is pressed twice, or held, must not confirm what only the first has brought on the screen. */
export class BounceGuard {
  #until = 0;

  /** Call it when an Enter has brought something new. */
  arm(): void {
    this.#until = Date.now() + BOUNCE_MS;
  }

  /** Call it with every key. */
  swallows({ name }: Key): boolean {
    const isBounce = name === 'enter' && Date.now() < this.#until;
    this.#until = 0;
    if (isBounce) this.arm();
    return isBounce;
  }
}
