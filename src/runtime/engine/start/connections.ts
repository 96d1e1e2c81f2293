import { neededByHosts } from '../../../program/undo.ts';
import type { RunError } from '../../../values/errors.ts';
import { loadFormats } from '../../../values/formats.ts';
import type { Run } from '../frame.ts';
import { valueIn } from '../frame-values.ts';
import { loadFileEnv } from './file-env.ts';
import { settleInputs } from './inputs.ts';

/** For work that reaches the hosts but runs no step, and so needs no other input. */
export async function prepareConnections(run: Run): Promise<RunError[]> {
  const { program, root } = run;
  await loadFormats(program);
  for (const { name, value } of program.variables) root.scope.declare(name, () => valueIn(root, value));
  return settleInputs(new Map(neededByHosts(program).inputs.map((input) => [input, root])), run, () =>
    loadFileEnv(run),
  );
}
