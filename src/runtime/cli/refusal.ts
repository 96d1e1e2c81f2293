import { readFileSync, statSync } from 'node:fs';
import { RunError } from '../../values/errors.ts';
import type { RunResult } from '../events.ts';
import { openReport } from '../report/files.ts';

/** The first two lines of a report of any kind. */
const REPORT_START = /^.*\n( {2}"version": 1,\n|<testsuites |<html .*"scc-report">)/;

/** Throws again what is a bug in scc. */
export function refusal(error: unknown): RunResult {
  if (!(error instanceof RunError)) throw error;
  const errors = [{ message: error.message, help: error.help }];
  return { status: 'refused', exitCode: 2, durationMs: 0, changed: 0, errors, hosts: [] };
}

/**
 * For a run that is refused before its reports are open: an earlier run's must not be taken for this one's. The command
 * line may be what is wrong, so a file that holds anything else is left alone.
 */
export async function replaceReports(argv: string[], scenario: string, result: RunResult): Promise<void> {
  for (const path of reportsNamedIn(argv)) {
    try {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (stats && !(stats.isFile() && (stats.size === 0 || REPORT_START.test(readFileSync(path, 'latin1'))))) continue;
      const report = openReport(path, scenario);
      report.show({ type: 'run_finished', ...result });
      await report.close();
    } catch {
      // The refusal is what the user has to hear of.
    }
  }
}

function reportsNamedIn(argv: string[]): string[] {
  const options = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
  return options.flatMap(
    (word, index) => (options[index - 1] === '--report' ? /^([^-].*)/s : /^--report=(.+)/s).exec(word)?.[1] ?? [],
  );
}
