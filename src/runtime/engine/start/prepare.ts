import type { Entry } from '../../../program/index.ts';
import { allSteps, inputsOf } from '../../../program/walk.ts';
import type { RunError } from '../../../values/errors.ts';
import { loadFormats } from '../../../values/formats.ts';
import { calleeFrame, type Frame } from '../frame.ts';
import { valueIn } from '../frame-values.ts';
import type { Run } from '../run-state.ts';
import { loadFileEnv } from './file-env.ts';
import { preflight } from './preflight.ts';
import { missingPrograms } from './programs.ts';

/** All that comes before the first step. Gives the entry point's frame, and every reason not to start. */
export async function prepareRun(entry: Entry, run: Run): Promise<{ frame: Frame; faults: RunError[] }> {
  const { program, root } = run;
  await loadFormats(program);
  for (const { name, value } of program.variables) root.scope.declare(name, () => valueIn(root, value));
  const frame = calleeFrame(root);
  const homes = new Map([
    ...program.inputs.map((input) => [input, root] as const),
    ...inputsOf(entry).map((input) => [input, frame] as const),
  ]);
  const { only, skip, inputs: given } = run.options;
  const inputs = homes.size > 0 || given?.length ? await import('./inputs.ts') : undefined;
  const faults: RunError[] = inputs?.strayInputs(entry, run) ?? [];
  if (only || skip) faults.push(...(await import('./filter.ts')).applyFilters(entry, run));
  if (run.options.resume || run.options.from !== undefined) {
    faults.push(...(await import('../../journal/resume/index.ts')).openReplay(entry, run));
    if (faults.length > 0) return { frame, faults };
  }
  if (inputs) faults.push(...(await inputs.settleInputs(homes, run, () => loadFileEnv(run))));
  else await loadFileEnv(run);
  if (faults.length > 0) return { frame, faults };
  faults.push(...preflight(entry, run), ...(await lookAhead(entry, frame)));
  if (faults.length === 0 && !run.signal.aborted) run.journal.begin(entry, homes);
  return { frame, faults };
}

/** The local files and programs that are sure to be needed, and missing. */
async function lookAhead(entry: Entry, frame: Frame): Promise<RunError[]> {
  const { options } = frame.run;
  // Under --local a remote step might make the file, and under --limit its step might have no host.
  if (options.dryRun || options.local || options.limit?.length) return [];
  const steps = [...allSteps(entry.body.steps)].filter(({ id }) => !frame.run.omits(id));
  const withFiles = steps.filter(({ sourceIsReady }) => sourceIsReady);
  const files = withFiles.length > 0 ? await (await import('./sources.ts')).missingSources(withFiles, frame) : [];
  return [...files, ...missingPrograms(steps, frame.env.get('PATH', options.env))];
}
