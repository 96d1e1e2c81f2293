// What a resumed run would do. A dry run of the journal tells, so that the rules of resuming are not written twice.

import type { Program } from '../../../program/index.ts';
import type { Failure, RunEvent, StepRun } from '../../../runtime/events.ts';
import type { Ask, RunOptions } from '../../../runtime/options.ts';
import { runProgram } from '../../../runtime/run.ts';
import { firstLine } from '../../../values/display.ts';
import { RunError } from '../../../values/errors.ts';
import { groupBy } from '../group-by.ts';
import { isBlock } from '../run/step-status.ts';
import { someOf } from '../some-of.ts';
import type { Resumption } from './resumption.ts';

export interface ResumePreview {
  /** Such as `Will run: deploy on web5; announce.` Absent when it would be refused. */
  line?: string;
  /** What the run will say as it begins: the work that it repeats, and the hosts that it spares. */
  notes: string[];
  warnings: string[];
  refusals: Failure[];
}

const OF_PLAYBOOK = 'Will run: on each host, the tasks that have not finished there.';

const onlyLine = (line: string): ResumePreview => ({ line, notes: [], warnings: [], refusals: [] });

/** It contacts no host, asks nothing, and leaves the journal as it is. */
export async function previewResume(
  program: Program,
  options: RunOptions,
  resumption: Resumption,
): Promise<ResumePreview> {
  // A playbook's tasks are known only as it runs.
  if (program.playbook) return onlyLine(OF_PLAYBOOK);
  const [notes, warnings]: [string[], string[]] = [[], []];
  const toRun: StepRun[] = [];
  const wholes = new Set<string | undefined>();
  let hasBegun = false;
  const listener = (event: RunEvent): void => {
    if (event.type === 'log' && !hasBegun && event.level === 'warn') warnings.push(event.message);
    else if (event.type === 'log' && !hasBegun && event.level === 'info') notes.push(event.message);
    else if (event.type === 'step_started' || event.type === 'step_finished') hasBegun = true;
    if (event.type !== 'step_finished') return;
    const { step, status } = event;
    // The whole of a step with `hosts` or a loop ends after its parts, which stand for it.
    if (status !== 'skipped' && !isBlock(step) && !wholes.has(`${step.id} ${step.key}`)) toRun.push(step);
    wholes.add(`${step.id} ${step.parent}`);
  };
  const wanted: string[] = [];
  const ask: Ask = async (question) => {
    wanted.push(question.about === 'input' ? (question.input.label ?? question.input.written) : 'a password');
    throw new RunError('a preview asks nothing');
  };
  // Even in a dry run, the command line's --history or --undo would go to the hosts.
  const trial = { ...options, ...resumption, resume: true, dryRun: true, visit: undefined, listener, ask };
  const { status, errors } = await runProgram(program, trial);
  if (wanted.length > 0)
    return onlyLine(`It will ask for ${someOf(wanted)}. Give that in the form to see what will run.`);
  if (status === 'refused') return { notes: [], warnings: [], refusals: errors };
  return { line: lineOf(toRun), notes, warnings, refusals: [] };
}

/** Steps that follow one another on the same hosts are named together. */
function lineOf(toRun: StepRun[]): string {
  const groups: { labels: string[]; hosts: string }[] = [];
  for (const runs of groupBy(toRun, ({ id }) => id).values()) {
    const hosts = someOf([...new Set(runs.flatMap(({ host }) => host ?? []))]);
    if (groups.at(-1)?.hosts !== hosts) groups.push({ labels: [], hosts });
    groups.at(-1)?.labels.push(firstLine((runs[0] as StepRun).label));
  }
  const parts = groups.map(({ labels, hosts }) => someOf(labels) + (hosts && ` on ${hosts}`));
  return parts.length > 0 ? `Will run: ${someOf(parts, '; ')}.` : 'No step is left to run.';
}
