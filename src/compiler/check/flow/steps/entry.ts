import type { Entry } from '../../../../program/index.ts';
import { stepsIn } from '../../../../program/walk.ts';
import { keepStreams } from '../expressions/dependence.ts';
import type { Fork } from '../paths/paths.ts';
import { type FlowPlace, spanOf, type WalkedRun } from '../state/place.ts';
import { FlowScope } from '../state/scope.ts';
import { walkCall } from './call.ts';
import { walkHandlers } from './handlers.ts';
import { walkNotified } from './notified.ts';
import { walkSteps } from './step.ts';

export function walkEntry(entry: Entry, unreached: boolean, root: FlowPlace): void {
  const { paths, server } = root.analysis;
  const run: WalkedRun = { entry, unreached, checkedOut: new Set(), environ: [], environChanges: 0 };
  const place: FlowPlace = { ...root, run, scope: new FlowScope('run', server) };
  const mark = paths.mark;
  if (entry.body.action === 'sequence') walkCall(entry.body, place, (inside) => walkNotified(entry, ['end'], inside));
  else {
    walkSteps(entry.body.steps, place);
    walkNotified(entry, ['end'], place);
  }

  const [handler] = [...(entry.onFail ?? []), ...(entry.finally ?? [])];
  if (handler) {
    const fork: Fork = { cause: 'file', at: spanOf(handler, place) };
    walkHandlers(entry, paths.mayFail(mark, fork), fork, place);
  }
  walkNotified(entry, ['close'], place);
  paths.forgetDeadEnds();
  if (run.readsAnyStep) for (const step of stepsIn(entry)) if (step.name !== undefined) keepStreams(step);
}
