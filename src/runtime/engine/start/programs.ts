import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { RunError } from '../../../values/errors.ts';
import type { HostTarget } from '../../hosts/transport.ts';

export const isOnPath = (program: string, path: string): boolean =>
  path.split(':').some((folder) => existsSync(join(folder, program)));

/** Throws when the program that reaches this host is not on the PATH. One named by a path may be made by a step. */
export function expectTransportProgram({ name, transport }: HostTarget, path: string | undefined): void {
  const program = Array.isArray(transport) ? transport[0] : transport === 'openssh' && 'ssh';
  if (!program || program.includes('/') || path === undefined) return;
  if (isOnPath(program, path)) return;
  throw new RunError(
    `${name} is reached through "${program}", which is not on this machine's PATH`,
    'install it first',
  );
}
