// Puts a run together from the engine, the actions, a performer and the journal.

import { needsBackground } from '../program/background.ts';
import type { Entry, Program } from '../program/index.ts';
import { keepsRecords } from '../program/keeps-records.ts';
import { mayLookAhead } from '../program/looks-ahead.ts';
import { looksForOrphans } from '../program/orphans.ts';
import { planOf } from '../program/plan.ts';
import { beginsWithPreflight, hasPreflight } from '../program/preflight.ts';
import { hasInputCommands, stepsIn, usesHandlers, worksAcrossHosts } from '../program/walk.ts';
import { prepareAction } from './actions/index.ts';
import { ActiveRun } from './engine/active-run.ts';
import { endingOf, failingOnChange, finishRun, type RunEnding, refusal } from './engine/finish.ts';
import { maskResult } from './engine/mask-event.ts';
import { failed, succeeded } from './engine/outcome.ts';
import type { Performer } from './engine/performer.ts';
import { prepareRun, type ReadyRun } from './engine/start/prepare.ts';
import { reachMachines } from './engine/start/reach.ts';
import { runEntry } from './engine/steps/entry.ts';
import type { RunResult } from './events.ts';
import { Journal } from './journal/journal.ts';
import { openReplay } from './journal/resume/index.ts';
import type { RunOptions } from './options.ts';
import { apply } from './performers/apply.ts';
import { check } from './performers/check.ts';
import { plan } from './performers/plan.ts';

/** Runs one entry point of a program. It never rejects, and its last event is `run_finished`. */
export async function runProgram(
  program: Program,
  options: RunOptions,
  performer: Performer = options.dryRun ? plan : options.check ? check : apply,
): Promise<RunResult> {
  if (program.playbook) return (await import('./playbook/index.ts')).runPlaybook(program, options, performer);
  if (program.site && !program.site.isFilled) {
    const filled = await (await import('./site/fill.ts')).fillSite(program, program.site, options);
    return 'exitCode' in filled ? filled : runProgram(filled, options, performer);
  }
  const began = Date.now();
  const { dryRun = false, resume, from, unfinishedHosts, visit } = options;
  const run = new ActiveRun(program, options, performer, prepareAction);
  const journal = performer.leavesWorkToResume ? new Journal(run) : undefined;
  if (journal) run.observers.push(journal);
  if (hasInputCommands(program)) run.inputCommands = await import('./input-command.ts');
  const findEarlierRun = (entry: Entry) => openReplay(entry, run, options, journal);

  const start = async ({ entry, frame }: ReadyRun): Promise<RunEnding> => {
    const returns = entry.body.action === 'sequence' && entry.body.returns !== undefined;
    const scenario = program.name;
    const mode = { dryRun, check: performer === check || undefined };
    await run.emit({ type: 'run_started', scenario, entry: entry.name, ...mode, returns, plan: planOf(entry) });
    for (const note of run.earlierRun?.notes ?? []) run.log('info', note);
    for (const warning of run.earlierRun?.warnings ?? []) run.log('warn', warning);
    if (usesHandlers(stepsIn(entry))) run.handlers = new (await import('./handlers/index.ts')).Handlers(program);
    if (looksForOrphans(program)) run.observers.push((await import('./handlers/orphans.ts')).orphanFinder(run));
    if (worksAcrossHosts(stepsIn(entry))) run.across = new (await import('./across/index.ts')).Across();
    if (needsBackground(stepsIn(entry)))
      run.background = new (await import('./background/index.ts')).Background(run, entry);
    if (mayLookAhead(stepsIn(entry))) {
      const ahead = new (await import('./ahead/index.ts')).LookAhead(run);
      run.ahead = ahead;
      run.observers.push(ahead);
    }
    await reachMachines(entry, run);
    const work = async (): Promise<RunEnding> => endingOf(await runEntry(entry, frame).catch(failed));
    if (!performer.makesChanges || !keepsRecords(program)) return work();
    return (await import('./records/index.ts')).withRecords(entry, frame, work);
  };
  const runSteps = async (): Promise<RunEnding> => {
    const ready = await prepareRun(run, resume || unfinishedHosts || from !== undefined ? findEarlierRun : undefined);
    if ('faults' in ready) return refusal(ready.faults);
    if (program.facts) run.facts = new (await import('./facts/index.ts')).Facts(program.facts);
    const looksFirst =
      (options.preflight || beginsWithPreflight(program)) && performer.contactsMachines && hasPreflight(program);
    const refused = looksFirst && (await (await import('./preflight/index.ts')).preflight(ready, options.preflight));
    if (refused) return refused;
    const hasHistory = program.history && performer.contactsMachines;
    const faults = hasHistory ? await (await import('./records/history.ts')).reasonsNotToRun(run) : [];
    if (faults.length > 0) return refusal(faults);
    if (options.preflight) {
      run.log('info', 'The preflight found no fault, and changed nothing');
      return endingOf(succeeded());
    }
    // Only now, since a resumed run that is refused must leave the earlier journal as it was.
    for (const observer of run.observers) observer.runBegins?.(ready.entry, ready.inputFrames);
    return start(ready).catch((error) => endingOf(failed(error)));
  };

  const ending = visit
    ? await (await import('./records/history.ts')).visitHistory(run, visit)
    : await runSteps().catch((error) => refusal([error]));
  const finished = await finishRun(
    run,
    options.failOnChange && performer === check ? failingOnChange(ending, run) : ending,
  );
  const resumable = journal?.close(ending.status === 'ok' || ending.status === 'refused');
  const result: RunResult = { ...finished, durationMs: Date.now() - began, ...(resumable && { resume: resumable }) };
  await run.emit({ type: 'run_finished', ...result });
  return maskResult(result, run.masker);
}
