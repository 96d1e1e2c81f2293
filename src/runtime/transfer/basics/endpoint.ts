import type { Machine } from '../../hosts/machine.ts';
import type { FileSettings } from './settings.ts';

/** What a transfer needs of the step that it belongs to. */
export interface TransferContext {
  values: { env(name: string): string | undefined };
  /** The step's `cwd`, as given. */
  cwd: string | undefined;
  /** The current host's name, inside a step with `hosts`. */
  host: string | undefined;
  /** Any object that all steps of one run share, and no other run. */
  files: object;
  signal: AbortSignal;
  localPath(path: string): string;
  local(): Machine;
  remote(): Machine;
  progress(path: string, bytes: number, total?: number): void;
  log(level: 'warn', message: string): void;
}

/** The machine that a transfer writes to or fetches from, and how. */
export interface Endpoint {
  machine: Machine;
  /** Absent for this machine. */
  name?: string;
  cwd?: string;
  settings: FileSettings;
  context: TransferContext;
}

export function remoteEndpoint(context: TransferContext, settings: FileSettings): Endpoint {
  const machine = context.remote();
  return { machine, name: machine.target.name, cwd: context.cwd, settings, context };
}

export const localEndpoint = (context: TransferContext, settings: FileSettings): Endpoint => ({
  machine: context.local(),
  settings,
  context,
});

/** For a message: " on web1", or nothing for this machine. */
export const onHost = ({ name, machine }: Endpoint): string =>
  name === undefined ? '' : ` on ${name === 'server' ? machine.target.address : name}`;
