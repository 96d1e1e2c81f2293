import { Screen } from '../../runtime/report/screen.ts';
import { closingLine, showErrors, showHosts } from '../../runtime/report/summary.ts';
import { printable } from '../../values/display.ts';
import { hostsByEnding } from '../model/run/causes.ts';
import type { Launched } from './launched.ts';
import { returnedText, tallyOf } from './result.ts';

/** Waits for the last run, leaves its end in the terminal's own history, and gives its exit code. */
export async function leaveSummary({ controller, finished, isVerbose }: Launched): Promise<number> {
  const screen = Screen.ofProcess();
  const { state } = controller;
  if (!state.result) screen.line('Stopping, and running the cleanup. Ctrl-C gives that up.');
  const problems = await finished;
  const result = await controller.done;
  showErrors(screen, [...result.errors, ...problems.map((message) => ({ message }))], isVerbose);
  const cancelled = new Set(hostsByEnding(result).get('cancelled'));
  const hosts = result.hosts.map((host) =>
    cancelled.has(host.name) ? { ...host, status: 'unfinished' as const } : host,
  );
  if (!state.dryRun) showHosts(screen, hosts, state);
  screen.line(closingLine(screen, result, tallyOf(state), state));
  if (result.value !== undefined) screen.write('stdout', `${printable(returnedText(result))}\n`);
  await screen.flush();
  return result.exitCode || Number(problems.length > 0);
}
