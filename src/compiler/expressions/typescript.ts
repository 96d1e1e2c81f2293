import type { ts } from 'ts-morph';
import { loadBuilt } from '../package.ts';

let loaded: typeof ts | undefined;

/** Loading costs more than all the rest of a compilation, so it waits for the first expression that needs it. */
export function typescript(): typeof ts {
  loaded ??= loadBuilt<typeof ts>('typescript.cjs');
  return loaded;
}
