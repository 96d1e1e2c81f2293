import start from '#host/playbook/start.sh';
import { textOf } from '../../../values/bytes.ts';
import { RunError } from '../../../values/errors.ts';
import { quoteWord } from '../../../values/render-script.ts';
import type { ModuleHost, ModuleJob, ModuleResult } from '../definition.ts';

type JobProgram = Pick<ModuleJob, 'program' | 'values'>;

export function programOfWords(words: string[]): JobProgram {
  if (words.some((word) => word.includes('\0')))
    throw new RunError(
      'the command holds a NUL byte, which no command line can carry',
      'give such data through `stdin`',
    );
  return { program: { code: start }, values: { __scc_words: words.map(quoteWord).join(' ') } };
}

/** Code that was made from a secret goes in a private file, since anyone on the host can read a program's arguments. */
export const programOfCode = (code: string, shell: string, { values }: ModuleHost): JobProgram =>
  values.hasReadSecret ? { program: { file: Buffer.from(code), shell } } : programOfWords([shell, '-c', code]);

/** What `raw` and `script` register. */
export const resultOfJob = ({ exitCode, stdout, stderr }: Awaited<ReturnType<ModuleHost['run']>>): ModuleResult => ({
  changed: true,
  rc: exitCode,
  stdout: textOf(stdout),
  stderr: textOf(stderr),
  ...(exitCode !== 0 && { failed: true, msg: 'non-zero return code' }),
});
