// The journal knows the work of a step with `once` by a key such as `2.1@@web1[0]`, which names the host that ran it.

import type { Step } from '../../program/index.ts';
import type { Frame } from '../engine/frame.ts';
import type { RunHost } from '../engine/host.ts';
import { ONCE_MARK } from '../engine/position.ts';
import { isWithin, splitKey, startsOf } from '../journal/resume/keys.ts';

export interface FirstHost {
  host: RunHost;
  /** What follows its name in the step's key: the iterations and attempts of the steps around. */
  marks: string;
}

export interface EarlierFirstHost extends FirstHost {
  isFinished: boolean;
}

export const iterationsIn = (marks: string): string => marks.match(/\[\d+\]/g)?.join('') ?? '';

/** The host for which the earlier run has done some of this step, in the same iterations. `frame` is that of the step with `hosts`. */
export function earlierFirstHost(
  step: Step,
  marks: string,
  hosts: RunHost[],
  frame: Frame,
): EarlierFirstHost | undefined {
  const { earlierRun } = frame.run;
  if (!earlierRun) return undefined;
  const lead = frame.keySuffix + ONCE_MARK;
  const isAround = (found: string): boolean =>
    iterationsIn(found) === iterationsIn(marks) &&
    !found.includes('@') &&
    [...found.matchAll(/~([^#]+)#/g)].every(([, id = '']) => !isWithin(id, step.id));
  for (const key of earlierRun.keys().reverse()) {
    const { id, keySuffix } = splitKey(key);
    // What a rollback has run is no work that stands.
    const isReversal = /\.(undo|handler)\./.test(id.slice(step.id.length));
    if (!isWithin(id, step.id) || isReversal || !keySuffix.startsWith(lead)) continue;
    for (const host of hosts) {
      const rest = keySuffix.slice(lead.length + host.name.length);
      const isIts = keySuffix.startsWith(lead + host.name) && /^($|[@[~])/.test(rest);
      const found = isIts ? startsOf(rest).find(isAround) : undefined;
      if (found !== undefined)
        return { host, marks: found, isFinished: earlierRun.covers(step.id, lead + host.name + found) };
    }
  }
  return undefined;
}
