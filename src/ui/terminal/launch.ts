import { randomUUID } from 'node:crypto';
import type { Program } from '../../program/index.ts';
import type { Listener, RunEvent } from '../../runtime/events.ts';
import { type FileView, openLog, openReport } from '../../runtime/report/files.ts';
import { firstLine } from '../../values/display.ts';
import { runsSteps } from '../model/launch/run-kind.ts';
import { RunController } from '../model/run/controller.ts';
import { titleOf } from '../model/scenario/subject.ts';
import type { Launched, RunOrder } from './launched.ts';
import type { Setup } from './screens/setup.ts';
import { wishOf } from './screens/wish.ts';

/** Starts the run that the form describes. Throws a RunError when it cannot. */
export async function launch(
  setup: Setup,
  order: RunOrder,
  lendTerminal: (isLent: boolean) => void,
): Promise<Launched> {
  const { kind, program, options, preview } = await wishOf(setup, order);
  const { flags } = setup.request.parsed;
  const isVerbose = /debug|trace/.test(flags['log-level']?.at(-1) ?? '');
  const files: FileView[] = [];
  const closeFiles = async (): Promise<string[]> =>
    (await Promise.all(files.map((file) => file.close()))).flatMap((problem) => problem ?? []);
  try {
    for (const path of flags['log-file'] ?? []) files.push(openLog(path, isVerbose ? 'debug' : 'info'));
    for (const path of flags.report ?? []) files.push(openReport(path, program.name, program.product));
  } catch (error) {
    await closeFiles();
    throw error;
  }
  const lend = options.dryRun ? undefined : lender(lendTerminal);
  const listener: Listener = (event) => {
    for (const file of files) file.show(event);
    lend?.(event);
    // Between two pieces of a flood of output, keys get their turn.
    return event.type === 'output' ? new Promise((resolve) => setImmediate(resolve)) : undefined;
  };
  const controller = new RunController(program, { ...options, listener, lendTerminal });
  if (runsSteps(kind)) keepIfStopped(controller, program, setup);
  return { kind, controller, preview, finished: controller.done.then(closeFiles), isVerbose };
}

function keepIfStopped(controller: RunController, program: Program, { stoppedRuns, subject }: Setup): void {
  stoppedRuns.follow({ id: randomUUID(), title: titleOf(program, subject), choice: subject, controller }, program);
}

/** An `interactive` command has the terminal while it runs. Its handlers need the screen again, for their questions. */
function lender(lendTerminal: (isLent: boolean) => void): (event: RunEvent) => void {
  const borrowers = new Set<string>();
  const betweenAttempts = new Set<string>();
  return (event) => {
    if (event.type !== 'step_started' && event.type !== 'step_finished') return;
    const { key, parent = '', role, label } = event.step;
    const begins = event.type === 'step_started';
    if (begins && borrowers.delete(parent) && role === 'on-retry') betweenAttempts.add(parent);
    if (!begins && betweenAttempts.delete(parent)) borrowers.add(parent);
    if (begins && event.interactive) borrowers.add(key);
    else borrowers.delete(key);
    lendTerminal(borrowers.size > 0);
    if (borrowers.has(key)) process.stdout.write(`» ${firstLine(label)}\n`);
  };
}
