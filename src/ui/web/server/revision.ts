import { createHmac, randomBytes } from 'node:crypto';
import type { OpenedScenario } from '../../model/scenario/scenario.ts';

/** A program may spell out a password, which could be guessed from a digest without a key. */
const KEY = randomBytes(32);

/** The same for two readings only if they would run the same steps, with the same defaults, on the same hosts. */
export const revisionOf = ({ program, inventory }: OpenedScenario): string =>
  createHmac('sha256', KEY)
    .update(JSON.stringify([program, inventory.hosts]))
    .digest('hex');
