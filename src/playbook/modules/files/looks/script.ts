import { textOf } from '../../../../values/bytes.ts';
import { RunError } from '../../../../values/errors.ts';
import type { ModuleHost } from '../../definition.ts';

/** Runs a script that changes nothing, and gives what it prints. `task` completes "cannot …". */
export async function runLook(
  host: ModuleHost,
  task: string,
  code: string,
  values: Record<string, string> = {},
): Promise<Buffer> {
  const { exitCode, stdout, stderr } = await host.run({ program: { look: code }, values });
  if (exitCode === 0) return stdout;
  const cause = textOf(stderr).trim().split('\n').at(-1)?.replace(/^.*: /, '');
  throw new RunError(`cannot ${task}: ${cause || `exit code ${exitCode}`}`);
}

/** Of output in which each field ends in NUL. */
export const fieldsIn = (output: Buffer): string[] => textOf(output).split('\0').slice(0, -1);
