import { existsSync } from 'node:fs';
import type { Step } from '../../../program/index.ts';
import { fileAndLine } from '../../../program/span.ts';
import { UsageError } from '../../../values/errors.ts';
import { isOnPath } from './programs.ts';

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
