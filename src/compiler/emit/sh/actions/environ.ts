import type { EnvironAction } from '../../../../program/index.ts';
import { globPattern, quote } from '../words.ts';
import type { Emit } from './emit.ts';
import { envFileWords } from './file-words.ts';

export const emit: Emit<EnvironAction> = ({ save, restore, clear, load = [], set = [] }, code) => {
  code.run('begin_harmless');
  if (save !== undefined) code.line(`environ_save ${quote(save)}`);
  if (restore !== undefined) code.run('environ_restore', quote(restore));
  if (clear === true) code.line('environ_clear');
  else for (const glob of clear ?? []) code.line(`environ_clear ${quote(globPattern(glob))}`);
  for (const file of load) code.run('environ_load', ...envFileWords(file, code));
  for (const { name, value } of set) code.line(`environ_set ${quote(name)} ${code.text(value)}`);
};
