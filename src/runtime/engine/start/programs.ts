import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Step } from '../../../program/index.ts';
import { fileAndLine } from '../../../program/span.ts';
import { RunError, UsageError } from '../../../values/errors.ts';
import type { HostTarget } from '../../hosts/transport.ts';

const isOnPath = (program: string, path: string): boolean =>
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

/** The programs that these steps are sure to run on this machine, and that are not there. */
export function missingPrograms(steps: Step[], path: string | undefined): UsageError[] {
  // What a relative folder holds depends on each step's `cwd`.
  const isFixed = path?.split(':').every((folder) => folder.startsWith('/'));
  const looked = new Set<string>();
  return steps.flatMap(({ needsProgram: program, at }) => {
    if (program === undefined || looked.has(program)) return [];
    looked.add(program);
    const isPath = program.startsWith('/');
    if (isPath ? existsSync(program) : !path || !isFixed || isOnPath(program, path)) return [];
    const message = `${fileAndLine(at)}: the program "${program}" was not found on this machine`;
    return [new UsageError(message, `install it first${isPath ? '' : `; the PATH is ${path}`}`)];
  });
}
