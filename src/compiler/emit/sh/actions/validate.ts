import type { Script } from '../../../../program/index.ts';
import type { Code } from '../expressions/code.ts';
import { emitJob } from './command.ts';

/** The word that holds a `validate` command with its values. */
export function validateWord(script: Script, code: Code): string {
  emitJob({ command: { form: 'shell', script } }, code);
  code.line('take_validation');
  const text = code.temporary();
  code.line(`${text}=$_r`);
  return `"\${${text}}"`;
}

/** A call of one of the runtime's functions, for which `_validate` is set. */
export const withValidation = (call: string, script: Script | undefined, code: Code): string =>
  script ? `with_option _validate ${validateWord(script, code)} ${call}` : call;
