import type { Program } from './index.ts';
import { stepsIn } from './walk.ts';

/** Whether a run may have to take its changes back. */
export const keepsRecords = (program: Program): boolean =>
  program.history !== undefined || stepsIn(...program.entries).some(({ rollback }) => rollback);
