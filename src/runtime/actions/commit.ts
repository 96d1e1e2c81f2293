import type { CommitAction } from '../../program/index.ts';
import type { Prepare } from '../engine/action-context.ts';

/** It does nothing itself: the run's records, if it keeps any, notice that it has been passed. */
export const prepare: Prepare<CommitAction> = () => ({ onlySetsValues: true, perform: async () => ({}) });
