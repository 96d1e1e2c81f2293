import type { Listener, RunEvent } from '../../runtime/events.ts';
import { type FileView, openLog, openReport } from '../../runtime/report/files.ts';
import { firstLine } from '../../values/display.ts';
import { RunError } from '../../values/errors.ts';
import { RunController } from '../model/controller.ts';
import { formRunOptions, type ViewRequest } from '../model/request.ts';
import type { Launched, Resumption } from './launched.ts';
import type { Setup } from './screens/setup.ts';

/** Starts the run that the form describes. When it cannot, the form says why. */
export async function launch(
  request: ViewRequest,
  setup: Setup,
  resumption: Resumption,
  lendTerminal: (isLent: boolean) => void,
): Promise<Launched | undefined> {
  const { program } = setup.scenario;
  if (!program || !setup.validate()) return undefined;
  const { flags } = request.parsed;
  const isVerbose = /debug|trace/.test(flags['log-level']?.at(-1) ?? '');
  const files: FileView[] = [];
  const closeFiles = async (): Promise<string[]> =>
    (await Promise.all(files.map((file) => file.close()))).flatMap((problem) => problem ?? []);
  try {
    const filled = await formRunOptions(request, setup.scenario, program, setup.form);
    const options = { ...filled, entry: setup.entry?.name, dryRun: setup.isDry, ...resumption };
    for (const path of flags['log-file'] ?? []) files.push(openLog(path, isVerbose ? 'debug' : 'info'));
    for (const path of flags.report ?? []) files.push(openReport(path, program.name, program.product));
    const lend = options.dryRun ? undefined : lender(lendTerminal);
    const listener: Listener = (event) => {
      for (const file of files) file.show(event);
      lend?.(event);
      // Between two pieces of a flood of output, keys get their turn.
      return event.type === 'output' ? new Promise((resolve) => setImmediate(resolve)) : undefined;
    };
    const controller = new RunController(program, { ...options, listener, lendTerminal });
    return { controller, finished: controller.done.then(closeFiles), isVerbose };
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    await closeFiles();
    setup.notice = error.message;
    return undefined;
  }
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
