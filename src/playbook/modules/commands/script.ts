import { basename } from 'node:path';
import code from '#host/playbook/script.sh';
import { RunError } from '../../../values/errors.ts';
import { splitWords } from '../../../values/python/shlex.ts';
import type { ModuleOptions, PlayModule } from '../definition.ts';
import { expandedOn, findNeedless, isGuarded } from './look.ts';
import { resultOfJob } from './words.ts';

const FIRST_WORD = /^\s*((?:[^\s'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+)(.*)$/s;

function commandIn(options: ModuleOptions): { name: string | undefined; rest: string } {
  const [, word = '', rest = ''] = FIRST_WORD.exec(options.text('_raw_params') ?? options.text('cmd') ?? '') ?? [];
  return { name: splitWords(word)?.[0], rest };
}

export const script: PlayModule = {
  options: {
    cmd: { type: 'text' },
    chdir: { type: 'path' },
    creates: { type: 'path' },
    removes: { type: 'path' },
    executable: { type: 'text' },
  },
  lacks: { decrypt: true },
  isFreeForm: true,
  runsCode: true,
  differs: 'It has no terminal, so lines end in LF and `stderr` is apart.',
  sentFile: (options) => commandIn(options).name,
  async run(options, host) {
    const { name, rest } = commandIn(options);
    if (!name) throw new RunError('`script` needs the name of a file');
    const needless = await findNeedless(options, host);
    if (needless)
      return { skipped: true, msg: `${needless.path} ${needless.state}, matching ${needless.option} option` };
    const file = host.values.findFile('files', name);
    if (!file)
      throw new RunError(`the script ${name} does not exist`, 'it is looked for in `files`, and beside the playbook');
    if (host.isCheck)
      return isGuarded(options)
        ? { changed: true }
        : host.passOver({ msg: 'Check mode is not supported for this task.' });
    const chdir = options.text('chdir');
    const ended = await host.run({
      program: { code },
      values: { __scc_name: basename(file), __scc_before: options.text('executable') ?? '', __scc_after: rest },
      cwd: chdir ? await expandedOn(host, chdir) : undefined,
      stdin: host.values.readFile(file),
    });
    return resultOfJob(ended);
  },
};
