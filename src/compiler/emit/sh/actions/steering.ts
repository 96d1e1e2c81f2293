import type {
  EnvFile,
  EnvironAction,
  ExitAction,
  PrintAction,
  PromptAction,
  SetAction,
} from '../../../../runtime/program/index.ts';
import type { Code, Emit } from '../code.ts';
import { defineInput } from '../start/inputs.ts';
import { globPattern, quote, slotOf } from '../words.ts';
import { sourceWords } from './command.ts';

export const print: Emit<PrintAction> = ({ text, stderr }, code) =>
  code.run('run_print', stderr ? 'stderr' : 'stdout', code.text(text));

export const exit: Emit<ExitAction> = ({ code: status, message }, code) =>
  code.run('run_exit', code.value(status), ...(message ? [code.text(message)] : []));

export const set: Emit<SetAction> = ({ variables }, code) => {
  code.run('begin_harmless');
  for (const { name, value } of variables) {
    code.result(value, `or_unknown_slot ${slotOf(name)}`);
    code.line(`set_output ${slotOf(name)} "$_r"`);
  }
};

export const prompt: Emit<PromptAction> = ({ input }, code) => code.run('run_prompt', defineInput(input, code.script));

export const envFileWords = ({ file, optional }: EnvFile, code: Code): string[] => [
  ...sourceWords(file, code),
  ...(optional ? ['optional'] : []),
];

export const environ: Emit<EnvironAction> = ({ save, restore, clear, load = [], set: entries = [] }, code) => {
  code.run('begin_harmless');
  if (save !== undefined) code.line(`environ_save ${quote(save)}`);
  if (restore !== undefined) code.run('environ_restore', quote(restore));
  if (clear === true) code.line('environ_clear');
  else for (const glob of clear ?? []) code.line(`environ_clear ${quote(globPattern(glob))}`);
  for (const file of load) code.run('environ_load', ...envFileWords(file, code));
  for (const { name, value } of entries) code.line(`environ_set ${quote(name)} ${code.text(value)}`);
};
