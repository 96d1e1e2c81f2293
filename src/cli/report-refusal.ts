import type { Diagnostic } from '../compiler/diagnostics/diagnostics.ts';
import type { RunArguments } from '../runtime/cli/arguments.ts';
import { openReport } from '../runtime/report/files.ts';
import { jsonView } from '../runtime/report/json-view.ts';
import { refusalFor } from './refusal.ts';
import { write } from './terminal.ts';

/** Tells programs that the scenario did not compile, so that none takes an earlier run's report for this one's. */
export async function reportRefusal(file: string, diagnostics: Diagnostic[], { flags }: RunArguments): Promise<void> {
  const event = { type: 'run_finished', ...refusalFor(diagnostics) } as const;
  if (flags.format?.at(-1) === 'json') await jsonView((line) => write('stdout', line), 'info')(event);
  for (const report of (flags.report ?? []).map((path) => openReport(path, file))) {
    report.show(event);
    const problem = await report.close();
    if (problem) await write('stderr', `error: ${problem}\n`);
  }
}
