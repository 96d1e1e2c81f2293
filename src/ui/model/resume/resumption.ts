// The ways in which a run that has stopped can go on.

import type { PlannedStep } from '../../../program/plan.ts';
import type { ResumeOptions } from '../../../runtime/options.ts';
import type { RunState } from '../run/run-state.ts';

export type Resumption = ResumeOptions;

export interface ResumeChoices {
  /** The file's own cleanup has run, so the operator must say where to start. */
  needsFrom: boolean;
  /** What `from` may be. A playbook has none. */
  steps: PlannedStep[];
  /** Both are empty unless there is a choice between all hosts and the unfinished ones. */
  doneHosts: string[];
  unfinishedHosts: string[];
  /** The hosts that are done would repeat steps even if the operator asked for no repeat. */
  suggestsUnfinished: boolean;
}

/** Undefined for a run that cannot be resumed. */
export function resumeChoices({ plan, result }: Pick<RunState, 'plan' | 'result'>): ResumeChoices | undefined {
  if (!result?.resume) return undefined;
  const { hosts, resume } = result;
  const isPlaybook = hosts.some(({ counts }) => counts);
  const done = hosts.flatMap(({ name, status }) => (status === 'done' ? name : []));
  const unfinished = hosts.flatMap(({ name, status }) => (status === 'done' ? [] : name));
  const hasChoice = !isPlaybook && done.length > 0 && unfinished.length > 0;
  return {
    needsFrom: resume.needsFrom,
    steps: isPlaybook ? [] : plan.filter(({ role }) => role === 'step'),
    doneHosts: hasChoice ? done : [],
    unfinishedHosts: hasChoice ? unfinished : [],
    suggestsUnfinished: hasChoice && resume.hasFinishedHosts === true,
  };
}

/** Without `from`, and with no cleanup around them, the hosts that are done repeat nothing anyway. */
export const offersHosts = ({ doneHosts, suggestsUnfinished }: ResumeChoices, from: string | undefined): boolean =>
  suggestsUnfinished || (doneHosts.length > 0 && from !== undefined);
