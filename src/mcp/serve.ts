import { once, setMaxListeners } from 'node:events';
import { Interruption } from '../runtime/cli/interruption.ts';
import { exitCodeOf } from '../runtime/exit-code.ts';
import { type McpAddress, serveHttp } from './http.ts';
import { StdioServerTransport } from './sdk.ts';
import type { ServedChoices } from './served.ts';
import { Service } from './service.ts';
import { toolsOf } from './tools.ts';

/** Serves until a signal comes or the client on stdio leaves, waits for the calls that run, and gives the exit code. */
export async function serve(
  choices: ServedChoices,
  address: McpAddress,
  announce: (lines: string[]) => Promise<void>,
): Promise<number> {
  const tools = toolsOf(choices);
  const interruption = new Interruption();
  const { stop, abandon } = interruption;
  setMaxListeners(0, stop.signal, abandon.signal);
  const stopped = once(stop.signal, 'abort');
  const service = new Service(choices[0].program, tools, interruption);
  if (address.transport === 'stdio') {
    process.stdout.on('error', () => stop.abort('SIGPIPE'));
    // A client that only closes its side may still read the answers.
    const left = once(process.stdin, 'end').catch(() => {});
    await service.newServer().connect(new StdioServerTransport());
    await Promise.race([stopped, left]);
  } else {
    await announce(await serveHttp(service, address));
    await stopped;
  }
  await service.idle();
  await new Promise((resolve) => process.stdout.write('', resolve));
  return stop.signal.aborted ? exitCodeOf(stop.signal.reason) : 0;
}
