import { once, setMaxListeners } from 'node:events';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import type { Program } from '../program/index.ts';
import { Interruption } from '../runtime/cli/interruption.ts';
import { exitCodeOf } from '../runtime/exit-code.ts';
import { Service } from './service.ts';
import type { ScenarioTool } from './tools.ts';

export interface Address {
  transport: string;
  host?: string;
  port?: string;
  token?: string;
}

/** Serves until a signal comes or the client on stdio leaves, waits for the calls that run, and gives the exit code. */
export async function serve(program: Program, tools: ScenarioTool[], address: Address): Promise<number> {
  const interruption = new Interruption();
  const { stop, abandon } = interruption;
  setMaxListeners(0, stop.signal, abandon.signal);
  const stopped = once(stop.signal, 'abort');
  const service = new Service(program, tools, interruption);
  if (address.transport === 'stdio') {
    process.stdout.on('error', () => stop.abort('SIGPIPE'));
    // A client that only closes its side may still read the answers.
    const left = once(process.stdin, 'end').catch(() => {});
    await service.newServer().connect(new StdioServerTransport());
    await Promise.race([stopped, left]);
  } else {
    await (await import('./http.ts')).serveHttp(service, address);
    await stopped;
  }
  await service.idle();
  await new Promise((resolve) => process.stdout.write('', resolve));
  return stop.signal.aborted ? exitCodeOf(stop.signal.reason) : 0;
}
