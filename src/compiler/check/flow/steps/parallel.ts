import type { Parallel } from '../../../../program/index.ts';
import { readAll } from '../expressions/read.ts';
import { branchesOf } from '../paths/branches.ts';
import type { FlowPlace } from '../state/place.ts';
import { assumeRunsAlongside } from './out-of-order.ts';
import { walkSteps } from './step.ts';

export function walkParallel({ steps, maxParallel }: Parallel, place: FlowPlace): void {
  readAll(place, maxParallel);
  const branches = branchesOf(steps, place.branch);
  for (const branch of branches) assumeRunsAlongside(branch.step, { ...place, branch });
  for (const branch of branches) walkSteps([branch.step], { ...place, branch });
}
