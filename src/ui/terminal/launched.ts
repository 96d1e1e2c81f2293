import type { RunController } from '../model/controller.ts';

export type { Resumption } from '../model/resumption.ts';

export interface Launched {
  controller: RunController;
  /** Once the run has ended and its files are closed: why any of them is not whole. */
  finished: Promise<string[]>;
  isVerbose: boolean;
}
