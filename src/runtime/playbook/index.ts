// Runs a playbook. Its driver takes the place of the engine's steps, and uses the same hosts, actions, journal and views.

import { outlinePlays } from '../../playbook/outline.ts';
import type { Program } from '../../program/index.ts';
import { planOf } from '../../program/plan.ts';
import { fileAndLine } from '../../program/span.ts';
import { RunError } from '../../values/errors.ts';
import { prepareAction } from '../actions/index.ts';
import { ActiveRun } from '../engine/active-run.ts';
import { endingOf, failingOnChange, finishRun, type RunEnding, refusal } from '../engine/finish.ts';
import { maskResult } from '../engine/mask-event.ts';
import { faultOf, type StepFault, succeeded } from '../engine/outcome.ts';
import type { Performer } from '../engine/performer.ts';
import { chooseEntry } from '../engine/start/entry.ts';
import type { RunResult } from '../events.ts';
import { Journal } from '../journal/journal.ts';
import type { RunOptions } from '../options.ts';
import type { PlaybookRun } from './basics/state.ts';
import { addHostsWithRecords, continueEarlierRun, foreseeUndo } from './earlier-run.ts';
import { renderListing } from './listing.ts';
import { expectSomeHost, openPlaybook } from './open.ts';
import { refuseWhatLacks } from './play/foresee.ts';
import { runPlay } from './play/play.ts';
import { markUnfinished, recapOf } from './recap.ts';

/** It never rejects, and its last event is `run_finished`. */
export async function runPlaybook(program: Program, options: RunOptions, performer: Performer): Promise<RunResult> {
  const began = Date.now();
  // A journal holds `only` and `skip`, so that a run is resumed with the tags that it had.
  const { tags: only = options.only, 'skip-tags': skip = options.skip, listing } = options.flags ?? {};
  const run = new ActiveRun(
    program,
    { ...options, only, skip, limit: options.visit ? undefined : options.limit },
    performer,
    prepareAction,
  );
  const journal = performer.leavesWorkToResume ? new Journal(run) : undefined;
  if (journal) run.observers.push(journal);

  let whole: PlaybookRun | undefined;
  let ending: RunEnding;
  try {
    whole = await openPlaybook(run, options, journal);
    if (listing) ending = { ...endingOf(succeeded()), value: await renderListing(whole, listing) };
    else ending = await (options.visit ? visitHosts(whole, options.visit) : start(whole, options));
  } catch (error) {
    ending = refusal([error]);
  }
  const finished = await finishRun(run, options.failOnChange ? failingOnChange(ending, run) : ending);
  const resume = journal?.close(ending.status === 'ok' || ending.status === 'refused');
  const hosts = whole && !options.visit && ending.status !== 'refused' ? recapOf(whole) : finished.hosts;
  const result: RunResult = { ...finished, hosts, durationMs: Date.now() - began, ...(resume && { resume }) };
  await run.emit({ type: 'run_finished', ...result });
  return maskResult(result, run.masker);
}

async function visitHosts(whole: PlaybookRun, visit: 'history' | 'undo'): Promise<RunEnding> {
  await addHostsWithRecords(whole);
  return (await import('../records/history.ts')).visitHistory(whole.run, visit);
}

async function start(whole: PlaybookRun, { resume }: RunOptions): Promise<RunEnding> {
  const { run, journal } = whole;
  const { program, performer } = run;
  const entry = chooseEntry(program, undefined);
  expectSomeHost(whole);
  const note = resume ? await continueEarlierRun(whole, entry) : undefined;
  journal?.runBegins(entry, new Map());
  const check = !performer.makesChanges || undefined;
  await run.emit({
    type: 'run_started',
    scenario: program.name,
    dryRun: false,
    check,
    returns: false,
    plan: planOf(entry),
  });
  if (note) run.log('info', note);
  const work = (): Promise<RunEnding> => runPlays(whole);
  if (!program.history || !performer.makesChanges) return work();
  await foreseeUndo(whole);
  return (await import('../records/index.ts')).withRecords(entry, run.root, work);
}

async function runPlays(whole: PlaybookRun): Promise<RunEnding> {
  const { run, hosts } = whole;
  const outlines = outlinePlays(whole.playbook);
  const others: StepFault[] = [];
  for (const [index, outline] of outlines.entries()) {
    try {
      await runPlay(outline, whole, (party, place) => refuseWhatLacks(outlines.slice(index), party, place));
    } catch (error) {
      const fault = faultOf(error);
      others.push(
        error instanceof RunError ? { ...fault, message: `${fileAndLine(outline.part.at)}: ${fault.message}` } : fault,
      );
    }
    if (!whole.isStopped && others.length === 0 && !run.signal.aborted) continue;
    await markUnfinished(outlines.slice(others.length > 0 ? index : index + 1), whole);
    break;
  }
  // A failed task is not among them, nor each item of a loop.
  run.changeCount = [...hosts.values()].reduce((sum, { counts }) => sum + counts.changed, 0);
  const faults = [...[...hosts.values()].flatMap(({ failure }) => failure?.faults ?? []), ...others];
  if (run.signal.aborted && faults.length === 0) faults.push(faultOf(run.signal.reason));
  return endingOf({ status: 'ok', faults });
}
