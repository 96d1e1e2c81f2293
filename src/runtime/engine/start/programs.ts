import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { RunError } from '../../errors.ts';
import type { HostTarget } from '../../hosts/transport.ts';

/** Throws when the program that reaches this host is not on the PATH. One named by a path may be made by a step. */
export function expectCarrier({ name, transport }: HostTarget, path: string | undefined): void {
  const program = Array.isArray(transport) ? transport[0] : transport === 'openssh' && 'ssh';
  if (!program || program.includes('/') || path === undefined) return;
  if (path.split(':').some((folder) => existsSync(join(folder, program)))) return;
  throw new RunError(
    `${name} is reached through "${program}", which is not on this machine's PATH`,
    'install it first',
  );
}
