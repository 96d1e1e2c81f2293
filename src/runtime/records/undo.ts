import type { Input } from '../../program/index.ts';
import { secretNames } from '../../program/undo.ts';
import { inputsOf } from '../../program/walk.ts';
import { HostError, RunError, UsageError } from '../../values/errors.ts';
import { toText } from '../../values/text.ts';
import { endingOf, type RunEnding, refusal, withNotReversed } from '../engine/finish.ts';
import type { Run } from '../engine/frame.ts';
import { succeeded } from '../engine/outcome.ts';
import { settleInputs } from '../engine/start/inputs.ts';
import type { Failure } from '../events.ts';
import { gatherLists, type HostRecords } from './lists.ts';
import { performSteps } from './perform-steps.ts';
import { ask, type RecordPart, rowsOf } from './requests.ts';
import { loadOperation, logReversal, Reverser } from './reverser.ts';

/** How one host would undo the newest of its runs that still stands. */
interface UndoPlan {
  host: string;
  /** The run's id is the same on all of its hosts. */
  id: string;
  time: string;
  beneath: string[];
  faults: string[];
  secrets: string[];
  /** The runs whose marks of a version go with it. */
  marks: string[];
  /** Newest first. Those in a later run's part have only the handlers that this run may have left to it. */
  jobs: { number: string; part: RecordPart }[];
  parts: RecordPart[];
}

/** It undoes one run, on those hosts where that run stands. No host is changed unless all can be. */
export async function undoNewestRun(listed: HostRecords[], run: Run): Promise<RunEnding> {
  const plans = ofNewestRun((await Promise.all(listed.map(planOf))).flat());
  const [first] = plans;
  if (!first)
    return refusal([new UsageError('there is no run to undo', '--history lists the runs that the hosts keep')]);
  const objection = run.options.objectToUndo?.({
    id: first.id,
    time: first.time,
    hosts: plans.map(({ host }) => host),
  });
  if (objection) return refusal([objection]);
  const faults = (await Promise.all(plans.map(obstaclesTo))).flat();
  if (faults.length > 0) return refusal(faults);
  const names = new Set(run.performer.makesChanges ? plans.flatMap((plan) => plan.secrets) : []);
  const secrets = new Map<string, string>();
  for (const name of names) faults.push(...(await obtainSecret(name, secrets, run)));
  if (faults.length > 0) return refusal(faults);

  run.log('info', `${run.performer.makesChanges ? 'Undoing' : 'Would undo'} the run of ${first.time}`);
  const failures: Failure[] = [];
  for (const plan of plans.reverse()) {
    run.signal.throwIfAborted();
    if (run.performer.makesChanges) failures.push(...(await perform(plan, secrets, run)));
    else await foresee(plan, run);
  }
  if (failures.length > 0) {
    const help = await describeNextUndo(first.id, listed, run).catch(() => NEXT_IS_UNKNOWN);
    failures.push({ message: `the run of ${first.time} has not been wholly undone`, help });
  }
  return withNotReversed(endingOf(succeeded()), failures);
}

const NEXT_IS_UNKNOWN = 'a host cannot be read; --undo --check shows what the next --undo will do';

/** The hosts are asked anew, since only they know what has had its second try. */
async function describeNextUndo(undone: string, listed: HostRecords[], run: Run): Promise<string> {
  const planAnew = async ({ login, accounts }: HostRecords): Promise<UndoPlan[]> =>
    planOf(await gatherLists(login, accounts.includes('root') ? ['root'] : [], run));
  const plans = ofNewestRun((await Promise.all(listed.map(planAnew))).flat());
  const [next] = plans;
  const [fault] = plans.flatMap((plan) => plan.faults);
  if (!next) return 'the next --undo will find no run to undo';
  if (fault) return `the next --undo will refuse: ${fault}`;
  if (plans.some(({ id, beneath }) => id === undone || beneath.includes(undone)))
    return 'the next --undo will try once more what has failed, and undo no earlier run';
  return `the next --undo will not try this again, but undo the run of ${next.time}`;
}

const idOf = (recorded: string): string => recorded.replace(/\..*/s, '');

async function planOf({ login, text, values, accounts }: HostRecords): Promise<UndoPlan[]> {
  const rows = rowsOf(await ask(login, 'plan', { ...values, known: await knownOperations(text) }, text));
  const tagged = (tag: string): string[][] => rows.filter(([first]) => first === tag).map((row) => row.slice(1));
  const [recorded, time = ''] = tagged('run')[0] ?? [];
  if (recorded === undefined) return [];
  const parts = accounts.map((account) => ({ ...login, account, run: recorded }));
  const jobs = tagged('job').flatMap(([number = '', account, run = '']) =>
    parts
      .filter((part) => (part.account ?? '-') === account)
      .map((part) => ({ number, part: run === recorded ? part : { ...part, run } })),
  );
  const beneath = tagged('beneath').flat().map(idOf);
  const host = login.machine.target.name;
  const [faults, secrets] = [tagged('fault').flat(), tagged('secret').flat()];
  return [{ host, id: idOf(recorded), time, beneath, faults, secrets, marks: tagged('mark').flat(), jobs, parts }];
}

/** Those that the records name and this bundle has, with their fields. */
async function knownOperations(lists: string): Promise<string> {
  const names = new Set([...lists.matchAll(/^needs operation ([a-z_]+)$/gm)].map(([, name = '']) => name));
  const lines: string[] = [];
  for (const name of names) {
    const { fields } = await loadOperation(name).catch(() => ({ fields: undefined }));
    if (fields) lines.push(`operation ${name}`, ...Object.keys(fields).map((field) => `field ${name}.${field}`));
  }
  return lines.join('\n');
}

/** The order on a host counts for more than the operators' clocks, by which the ids are ordered. */
function ofNewestRun(plans: UndoPlan[]): UndoPlan[] {
  const beneath = new Set(plans.flatMap((plan) => plan.beneath));
  const ids = plans.map(({ id }) => id).sort();
  const newest = ids.findLast((id) => !beneath.has(id)) ?? ids.at(-1);
  return plans.filter(({ id }) => id === newest);
}

async function obstaclesTo({ host, faults, jobs, parts }: UndoPlan): Promise<RunError[]> {
  const causes = [...new Set(faults)];
  for (const part of parts) {
    const numbers = jobs.flatMap((job) => (job.part === part ? job.number : [])).reverse();
    try {
      if (numbers.length > 0) await ask(part, 'inspect', { jobs: numbers.join(' ') });
    } catch (error) {
      if (!(error instanceof RunError) || error instanceof HostError) throw error;
      causes.push(error.message);
    }
  }
  return causes.map((cause) => new UsageError(`cannot undo on ${host}: ${cause}`));
}

/** A host could name any variable of the operator's env, so only those that the scenario uses are read from there. */
async function obtainSecret(recorded: string, secrets: Map<string, string>, run: Run): Promise<RunError[]> {
  const { program, root, options } = run;
  const name = recorded.replace(/^env:/, '');
  const inherited = secretNames(program).includes(recorded) ? options.env : {};
  let value = name === recorded ? undefined : root.env.get(name, inherited);
  if (value === undefined) {
    const declared = [...program.inputs, ...program.entries.flatMap(inputsOf)].find((input) => input.name === name);
    const input: Input = { name, written: name, type: 'string', ...declared, secret: true, optional: false };
    const isSettled = declared !== undefined && root.scope.get(name) !== undefined;
    const faults = isSettled ? [] : await settleInputs(new Map([[input, root]]), run, async () => undefined);
    if (faults.length > 0) return faults;
    value = toText(root.scope.get(name));
  }
  run.addSecret(value);
  secrets.set(recorded, value);
  return [];
}

async function perform({ marks, jobs, parts }: UndoPlan, secrets: Map<string, string>, run: Run): Promise<Failure[]> {
  // Once it has begun on a host, only the second interrupt stops it there.
  const unstopped = (part: RecordPart): RecordPart => ({ ...part, signal: run.abandon });
  const reverser = new Reverser(run, { performSteps: (recorded, part) => performSteps(recorded, part, secrets) });
  for (const part of parts) await ask(unstopped(part), 'undoing', { now: Date.now(), marks: marks.join('\n') });
  for (const { number, part } of jobs) await reverser.reverseJob(unstopped(part), number, `change ${number}`);
  await reverser.finish();
  run.changeCount += reverser.count;
  return reverser.failures;
}

async function foresee({ host, jobs }: UndoPlan, run: Run): Promise<void> {
  for (const { number, part } of jobs)
    for (const [kind = '', reversal = '', , what = ''] of rowsOf(await ask(part, 'reversals', { job: number }))) {
      if (!reversal.endsWith('/1')) continue;
      const outcome = kind === 'obstacle' ? 'left' : kind.endsWith('-again') ? 'repeated' : 'reversed';
      if (outcome === 'reversed') run.changeCount++;
      logReversal(run, host, outcome, what);
    }
}
