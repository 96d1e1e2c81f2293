import type { Command, HostDefinition, Provider } from '../../program/index.ts';
import { hasSeveralLines } from '../../program/several-lines.ts';
import { allExpressions, isBuiltin } from '../../program/walk.ts';
import { RunError } from '../../values/errors.ts';
import { toJson } from '../../values/json.ts';
import { isTable, type Table } from '../../values/value.ts';
import { type FilledCommand, fillCommand } from '../actions/command/program.ts';
import type { ActionContext } from '../actions/context.ts';
import type { Frame } from '../engine/frame.ts';
import { sourcePathIn, textIn, valueIn } from '../engine/frame-values.ts';
import type { Host } from '../engine/inventory.ts';
import { defineHost, secretsOf } from './definition.ts';
import { type Lease, releaseAll, type Supervision } from './leases.ts';
import { type Entry, readListing } from './listing.ts';

const MAX_LISTING_BYTES = 16 * 1024 * 1024;
const COMPLAINT_LENGTH = 500;

interface Call extends Supervision {
  role: 'checkout' | 'checkin';
  command: Command;
  frame: Frame;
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
  const { run } = context.frame;
  const env = { ...context.env(), ...asEnv(given), SCC_PROVIDER: name };
  for (const [key, value] of Object.entries(env)) run.noteEnv(key, value ?? '');
  const { printed, failure } = await listHosts({ role: 'checkout', command: checkout, frame: run.root, env }, context);
  const { entries, fault } = readListing(printed, name);
  run.addSecret(entries.flatMap(secretsOf));
  context.keep(Buffer.from(printed));

  const hosts: Host[] = [];
  const giveBack = async (names: string[], _isLast: boolean, supervision: Supervision): Promise<void> => {
    if (!checkin) return;
    const callFor = (chosen: Entry[], frame: Frame): Promise<void> => {
      const stdin = entries.length > 0 ? `${toJson(chosen.map(({ printed }) => printed))}\n` : printed;
      const own = { ...env, SCC_HOSTS: chosen.map((entry) => entry.name).join(' ') };
      return call({ ...supervision, role: 'checkin', command: checkin, frame, env: own, stdin }, context);
    };
    const chosen = entries.filter((entry) => names.includes(entry.name));
    if (!readsHost(checkin)) return callFor(chosen, run.root);
    await releaseAll(chosen, async (entry) => {
      const host = hosts.find((candidate) => candidate.name === entry.name);
      if (!host) throw new RunError(`${entry.name} is no usable host, so the checkin command cannot name it`);
      await callFor([entry], host.frame);
    });
  };
  // A command that ended well has handed something out, even if its words cannot be read.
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

/** Commands would quietly go on using the scenario's value. */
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
  checkout: Omit<Call, keyof Supervision>,
  context: ActionContext,
): Promise<{ printed: string; failure?: { error: unknown } }> {
  const chunks: Buffer[] = [];
  let size = 0;
  const output: Supervision['output'] = (stream, data) => {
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

async function call({ role, command, frame, env, stdin, output, signal }: Call, context: ActionContext): Promise<void> {
  const program = await fillIn(command, frame, context).load();
  let complaint = '';
  const { exitCode } = await context.local().run({
    ...program,
    env,
    stdin: stdin === undefined ? undefined : Buffer.from(stdin),
    signal,
    onOutput(stream, data) {
      if (stream === 'stderr') complaint = (complaint + data).slice(-20 * COMPLAINT_LENGTH);
      return output(stream, data);
    },
  });
  if (exitCode === 0) return;
  const said = frame.run.masker.mask(complaint).trim().slice(-COMPLAINT_LENGTH).split('\n').at(-1);
  throw new RunError(`the ${role} command of ${env.SCC_PROVIDER} exited with code ${exitCode}${said && `: ${said}`}`);
}

/** In the file's scope, not the step's. */
const fillIn = (command: Command, frame: Frame, context: ActionContext): FilledCommand =>
  fillCommand(
    { command, errexit: hasSeveralLines(command) },
    {
      ...context,
      value: (expr) => valueIn(frame, expr),
      text: (expr) => textIn(frame, expr),
      sourcePath: (path) => sourcePathIn(frame, path),
    },
  );

const readsHost = (command: Command): boolean => allExpressions(command).some((part) => isBuiltin(part, 'host'));

const asEnv = (given: Table): Record<string, string> =>
  Object.fromEntries(
    Object.entries(given).map(([key, value]) => [
      key,
      Array.isArray(value) || isTable(value) ? toJson(value) : `${value ?? ''}`,
    ]),
  );
