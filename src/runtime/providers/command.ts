import type { Command, HostDefinition, Provider } from '../../program/index.ts';
import { hasSeveralLines } from '../../program/several-lines.ts';
import { allExpressions, isBuiltin } from '../../program/walk.ts';
import { RunError } from '../../values/errors.ts';
import { toJson } from '../../values/json.ts';
import { isTable, type Table } from '../../values/value.ts';
import type { ActionContext, TemplateFiller } from '../engine/action-context.ts';
import type { RunHost } from '../engine/host.ts';
import { fillCommand } from '../fill-command.ts';
import { defineHost, secretsOf } from './definition.ts';
import { type CommandHandling, type Lease, releaseAll } from './leases.ts';
import { type ListedHost, readListing } from './listing.ts';

const MAX_LISTING_BYTES = 16 * 1024 * 1024;
const QUOTED_LENGTH = 500;

interface ProviderCall extends CommandHandling {
  role: 'checkout' | 'checkin';
  command: Command;
  /** With the file's variables, not the step's. */
  filler: TemplateFiller;
  env: Record<string, string | undefined>;
  stdin?: string;
}

/** Runs a provider's `checkout`, and puts the hosts that it prints in the inventory. */
export async function checkOut(
  { name, checkout, checkin, spliced = [] }: Provider & { type: 'command' },
  given: Table,
  lease: Lease,
  context: ActionContext,
): Promise<void> {
  const { providers } = context;
  const env = { ...context.env(), ...asEnv(given), SCC_PROVIDER: name };
  for (const [key, value] of Object.entries(env)) context.noteEnv(key, value ?? '');
  const { printed, failure } = await listHosts(
    { role: 'checkout', command: checkout, filler: providers.filler(), env },
    context,
  );
  const { entries, fault } = readListing(printed, name);
  context.addSecret(entries.flatMap(secretsOf));
  context.keep(Buffer.from(printed));

  const hosts: RunHost[] = [];
  const giveBack = async (names: string[], _isLast: boolean, handling: CommandHandling): Promise<void> => {
    if (!checkin) return;
    const callFor = (chosen: ListedHost[], filler: TemplateFiller): Promise<void> => {
      const stdin = entries.length > 0 ? `${toJson(chosen.map(({ printed }) => printed))}\n` : printed;
      const own = { ...env, SCC_HOSTS: chosen.map((entry) => entry.name).join(' ') };
      return call({ ...handling, role: 'checkin', command: checkin, filler, env: own, stdin }, context);
    };
    const chosen = entries.filter((entry) => names.includes(entry.name));
    if (!readsHost(checkin)) return callFor(chosen, providers.filler());
    await releaseAll(chosen, async (entry) => {
      const host = hosts.find((candidate) => candidate.name === entry.name);
      if (!host) throw new RunError(`${entry.name} is no usable host, so the checkin command cannot name it`);
      await callFor([entry], providers.filler(host));
    });
  };
  // A command that succeeded has handed something out, even if what it printed cannot be read.
  const names = entries.map((entry) => entry.name);
  if (names.length > 0 || (!failure && fault?.isUnreadable)) lease.hold(names, giveBack);
  try {
    for (const entry of entries) {
      const host = defineHost(entry, name, context.log);
      refuseSpliced(host, spliced);
      hosts.push(lease.admit(host, entry.printed));
    }
  } catch (error) {
    throw failure ? failure.error : error;
  }
  if (failure) throw failure.error;
  if (fault) throw fault.error;
}

/** The compiler has written these variables' values into commands, which would ignore the host's own in silence. */
function refuseSpliced(host: HostDefinition, spliced: string[]): void {
  const own = host.variables.find(({ name }) => spliced.includes(name));
  if (!own) return;
  throw new RunError(
    `the host ${host.name} has its own \`${own.name}\`, but the defined variable of that name is compiled into commands`,
    `write \${{ ${own.name} }} in those commands and paths, or make it an input with a default`,
  );
}

/** What it printed counts even when it fails, since those hosts must be released. */
async function listHosts(
  checkout: Omit<ProviderCall, keyof CommandHandling>,
  context: ActionContext,
): Promise<{ printed: string; failure?: { error: unknown } }> {
  const chunks: Buffer[] = [];
  let size = 0;
  const output: CommandHandling['output'] = (stream, data) => {
    if (stream === 'stderr') return context.output(stream, data);
    size += data.length;
    if (size > MAX_LISTING_BYTES) throw new RunError('the checkout command printed more than 16 MiB');
    chunks.push(data);
  };
  const failure = await call({ ...checkout, output, signal: context.signal }, context).then(
    () => undefined,
    (error: unknown) => ({ error }),
  );
  return { printed: Buffer.concat(chunks).toString(), failure };
}

async function call(
  { role, command, filler, env, stdin, output, signal }: ProviderCall,
  context: ActionContext,
): Promise<void> {
  const program = await fillCommand({ command, errexit: hasSeveralLines(command) }, { ...context, ...filler }).load();
  let stderrTail = '';
  const { exitCode } = await context.local().run({
    ...program,
    env,
    stdin: stdin === undefined ? undefined : Buffer.from(stdin),
    signal,
    onOutput(stream, data) {
      if (stream === 'stderr') stderrTail = (stderrTail + data).slice(-20 * QUOTED_LENGTH);
      return output(stream, data);
    },
  });
  if (exitCode === 0) return;
  const said = context.masker.mask(stderrTail).trim().slice(-QUOTED_LENGTH).split('\n').at(-1);
  throw new RunError(`the ${role} command of ${env.SCC_PROVIDER} exited with code ${exitCode}${said && `: ${said}`}`);
}

const readsHost = (command: Command): boolean => allExpressions(command).some((part) => isBuiltin(part, 'host'));

const asEnv = (given: Table): Record<string, string> =>
  Object.fromEntries(
    Object.entries(given).map(([key, value]) => [
      key,
      Array.isArray(value) || isTable(value) ? toJson(value) : `${value ?? ''}`,
    ]),
  );
