import type { RunOptions } from '../../runtime/options.ts';
import type { RunController } from '../model/controller.ts';

export type Resumption = Pick<RunOptions, 'resume' | 'from'>;

export interface Launched {
  controller: RunController;
  /** Once the run has ended and its files are closed: why any of them is not whole. */
  finished: Promise<string[]>;
  isVerbose: boolean;
}
