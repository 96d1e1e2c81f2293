import type { Program } from '../../program/index.ts';
import type { LogLevel } from '../../values/display.ts';
import type { Listener, RunEvent } from '../events.ts';
import { type FileView, openLog, openReport } from '../report/files.ts';
import { jsonView } from '../report/json-view.ts';
import type { Screen } from '../report/screen.ts';
import { textView } from '../report/text-view.ts';
import type { RunArguments } from './arguments.ts';

export type ScreenView = (screen: Screen, level: LogLevel) => Listener;

/** The views that a command line asks for: the screen's, a log file and reports. */
export class RunViews {
  private readonly level: LogLevel;
  private readonly files: FileView[] = [];
  private onScreen: Listener | undefined;

  constructor(
    private readonly screen: Screen,
    private readonly flags: RunArguments['flags'],
  ) {
    // A history is a list, and no run whose progress could be told.
    const isQuiet = flags.quiet || flags.history;
    const asked = flags['log-level']?.at(-1) ?? (isQuiet ? 'warn' : 'info');
    this.level = ({ trace: 'debug', off: 'error' }[asked] ?? asked) as LogLevel;
  }

  /** Throws a UsageError for a file that cannot be written. With `sharesTerminal` a command may draw on it too. */
  async open({ name, product }: Program, sharesTerminal: boolean, view?: ScreenView): Promise<void> {
    const { screen, flags, level } = this;
    screen.batchesLines = !screen.isTerminal && !sharesTerminal;
    this.onScreen =
      flags.format?.at(-1) === 'json'
        ? jsonView((line) => screen.write('stdout', line), level)
        : (view?.(screen, level) ?? textView(screen, { level, live: screen.isTerminal && !sharesTerminal }));
    const openers = [
      ...(flags['log-file'] ?? []).map((path) => () => openLog(path, level)),
      ...(flags.report ?? []).map((path) => () => openReport(path, name, product)),
    ];
    // The others are opened all the same, so that they tell of the refusal and not of an earlier run.
    const faults: unknown[] = [];
    for (const open of openers) {
      try {
        this.files.push(open());
      } catch (error) {
        faults.push(error);
      }
    }
    if (faults.length > 0) throw faults[0];
  }

  show(event: RunEvent): Promise<void> | void {
    for (const file of this.files) file.show(event);
    return this.onScreen?.(event);
  }

  /** False, after saying so, when some output was lost. */
  async close(): Promise<boolean> {
    const { screen } = this;
    const closed = await Promise.all(this.files.map((file) => file.close()));
    await screen.flush();
    const problems = [screen.problem, ...closed].filter(Boolean);
    for (const problem of problems) screen.line(`${screen.paint('red', 'error:')} ${problem}`);
    await screen.flush();
    return problems.length === 0;
  }
}
