import type { Preview } from '../model/launch/preview.ts';
import type { RunKind } from '../model/launch/run-kind.ts';
import type { Resumption } from '../model/resume/resumption.ts';
import type { RunController, WatchedRun } from '../model/run/controller.ts';

/** The run that the operator wants next. */
export interface RunOrder {
  kind: RunKind;
  resumption?: Resumption;
  /** Of the run that `apply` or `undo` confirms. */
  shown?: Preview;
}

/** A run on the screen: this session's, or one that stopped earlier. */
export interface DisplayedRun {
  kind: RunKind;
  controller: WatchedRun & Partial<Pick<RunController, 'answer'>>;
  preview?: Preview;
  isVerbose?: boolean;
}

export interface Launched extends DisplayedRun {
  controller: RunController;
  /** Once the run has ended and its files are closed: why any of them is not whole. */
  finished: Promise<string[]>;
  isVerbose: boolean;
}
