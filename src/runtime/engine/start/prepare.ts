import { loadFunctions } from '../../../jinja/load.ts';
import type { Entry, Input } from '../../../program/index.ts';
import { allSteps, inputsOf } from '../../../program/walk.ts';
import type { RunError } from '../../../values/errors.ts';
import type { EarlierRun } from '../earlier-run.ts';
import { calleeFrame, type Frame, type Run } from '../frame.ts';
import { valueIn } from '../frame-values.ts';
import { checkEarly } from './early-checks.ts';
import { chooseEntry } from './entry.ts';
import { loadFileEnv } from './file-env.ts';
import { applyFilters } from './filter.ts';
import { settleInputs, strayInputs } from './inputs.ts';
import { warmLocal } from './reach.ts';

export interface ReadyRun {
  entry: Entry;
  /** It holds the entry point's inputs. */
  frame: Frame;
  /** Where each input has its value. */
  inputFrames: Map<Input, Frame>;
}

/** Gives the run to continue, and the reasons why it cannot be. */
type FindEarlierRun = (entry: Entry) => Promise<{ earlierRun: EarlierRun; faults: RunError[] }>;

/** All that comes before the first step. Gives where to start, or every reason not to. */
export async function prepareRun(run: Run, findEarlierRun?: FindEarlierRun): Promise<ReadyRun | { faults: unknown[] }> {
  const { program, root } = run;
  try {
    const entry = chooseEntry(program, run.options.entry);
    await warmLocal(entry, run);
    await loadFunctions(program);
    for (const { name, value } of program.variables) root.scope.declare(name, () => valueIn(root, value));
    const frame = calleeFrame(root);
    const inputFrames = new Map<Input, Frame>([
      ...program.inputs.map((input) => [input, root] as const),
      ...inputsOf(entry).map((input) => [input, frame] as const),
    ]);

    const faults: RunError[] = [...strayInputs(entry, run), ...applyFilters(entry, run)];
    if (findEarlierRun) {
      const found = await findEarlierRun(entry);
      run.earlierRun = found.earlierRun;
      faults.push(...found.faults);
      if (faults.length > 0) return { faults };
    }
    faults.push(...(await settleInputs(inputFrames, run, () => loadFileEnv(run), faults.length > 0)));
    if (faults.length > 0) return { faults };
    faults.push(...checkEarly(entry, run), ...(await missingOnThisMachine(entry, frame)));
    if (faults.length > 0) return { faults };

    run.signal.throwIfAborted();
    return { entry, frame, inputFrames };
  } catch (error) {
    return { faults: [error] };
  }
}

/** The local files and programs that are sure to be needed, and missing. */
async function missingOnThisMachine(entry: Entry, frame: Frame): Promise<RunError[]> {
  const { options, performer } = frame.run;
  // Under --local a remote step might make the file, and under --limit its step might have no host.
  if (!performer.contactsMachines || options.local || options.limit?.length) return [];
  const steps = [...allSteps(entry.body.steps)].filter(({ id }) => !frame.run.omits(id));
  const withFiles = steps.filter(({ sourceIsReady }) => sourceIsReady);
  const files = withFiles.length > 0 ? await (await import('./sources.ts')).missingSources(withFiles, frame) : [];
  if (!steps.some(({ needsProgram }) => needsProgram)) return files;
  const { missingPrograms } = await import('./missing-programs.ts');
  return [...files, ...missingPrograms(steps, frame.env.get('PATH', options.env))];
}
