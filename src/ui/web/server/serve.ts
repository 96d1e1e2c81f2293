import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer } from 'node:http';
import { Interruption } from '../../../runtime/cli/interruption.ts';
import { exitCodeOf } from '../../../runtime/exit-code.ts';
import { Screen } from '../../../runtime/report/screen.ts';
import { UsageError } from '../../../values/errors.ts';
import { listen, newToken } from '../../guard.ts';
import type { ViewRequest } from '../../model/form/request.ts';
import { StoppedRuns } from '../../model/resume/stopped-runs.ts';
import { Audience } from './audience.ts';
import { requestHandler } from './http.ts';
import { PageMemory } from './memory.ts';
import { routes } from './routes.ts';
import { Runner } from './runner.ts';
import { Workspace } from './workspace.ts';

/** Serves the page until a signal comes, which cancels a run and waits for its cleanup. */
export async function serve(request: ViewRequest): Promise<number> {
  const { flags } = request.parsed;
  for (const path of flags['env-file'] ?? []) refusePipe(path);
  const screen = Screen.ofProcess();
  const warn = (message: string): void => screen.line(`${screen.paint('yellow', 'warning:')} ${message}`);
  const memory = new PageMemory(process.env, warn);
  const runner = new Runner(request, screen, new StoppedRuns(process.env, warn));
  const audience = new Audience();
  const token = newToken();
  const server = createServer(requestHandler(token, routes(new Workspace(request, memory), runner, audience)));
  const origin = await listen(server, flags.port?.at(-1));

  const { stop, abandon } = new Interruption();
  abandon.signal.addEventListener('abort', () => runner.latest?.controller.abandon(abandon.signal.reason));
  // With --format json, stdout carries only events.
  screen.write(flags.format?.at(-1) === 'json' ? 'stderr' : 'stdout', `${origin}/?token=${token}\n`);
  screen.line('Open that address in a browser. Whoever has it can run commands as you. Ctrl-C stops.');

  await once(stop.signal, 'abort');
  const signal: NodeJS.Signals = stop.signal.reason;
  await runner.close(signal);
  await audience.hasSeenTheEnd();
  server.close().closeAllConnections();
  await screen.flush();
  return exitCodeOf(signal);
}

/** A pipe would be empty from its second reading on, and the run would go without its values in silence. */
function refusePipe(path: string): void {
  const found = statSync(path, { throwIfNoEntry: false });
  if (found?.isFIFO() || found?.isSocket())
    throw new UsageError(
      `--env-file ${path} is a pipe, and the page reads it for every run`,
      'name a file, or export the values',
    );
}
