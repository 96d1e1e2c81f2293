import type { CommitAction } from '../../../../program/index.ts';
import type { Emit } from './emit.ts';

/** It does nothing itself: the run's records, if it keeps any, notice that it has been passed. */
export const emit: Emit<CommitAction> = (_, code) => code.run('begin_harmless');
