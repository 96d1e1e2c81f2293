import type { Input } from '../../../program/index.ts';
import { MAX_INPUT_COMMAND_KIB } from '../../../program/limits.ts';
import { hasSeveralLines } from '../../../program/several-lines.ts';
import { emitJob } from './actions/command.ts';
import type { ShellScript } from './expressions/code.ts';
import { defineInput } from './inputs.ts';

/** An input that whoever runs the script gives, or else its `command` does. */
export function defineGivenInput(input: Input, script: ShellScript): string {
  const { command } = input;
  if (!command) return defineInput(input, script);
  return defineInput(input, script, (code) => {
    emitJob({ command, errexit: hasSeveralLines(command) }, code);
    code.line(`_most_kib=${MAX_INPUT_COMMAND_KIB}`);
  });
}
