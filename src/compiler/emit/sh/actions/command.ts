import { isWatchedCommand } from '../../../../program/background.ts';
import type { CommandAction, Expr, Hole } from '../../../../program/index.ts';
import { isKnowingCommand } from '../../../../program/walk.ts';
import { reference } from '../../../../values/render-script.ts';
import { formOf } from '../../../../values/shell-command.ts';
import { subject } from '../expressions/chain.ts';
import type { Code } from '../expressions/code.ts';
import { quote, slotOf } from '../words.ts';
import type { Emit } from './emit.ts';
import { sourceWords } from './file-words.ts';
import { defineWatching } from './watching.ts';

export const emit: Emit<CommandAction> = (action, code) => {
  const field = (name: string, expr: Expr | undefined): void => expr && code.line(`_job_${name}=${code.text(expr)}`);
  emitJob(action, code);
  if (action.stdin) code.line('_job_has_stdin=1');
  field('stdin', action.stdin);
  if (action.user) code.run('run_as', code.text(action.user));
  else if (action.action === 'remote_sudo' || action.sudo === true) code.line('_job_sudo=root');
  else if (action.sudo) code.run('run_with_sudo', code.text(action.sudo));
  if (action.detach) code.run('detach_to', code.text(action.detach));
  field('gpus', action.resources?.gpus);
  field('cpus', action.resources?.cpus);
  if (action.interactive) code.line('_job_interactive=1');
  const okCodes = action.okCodes?.join() === '0' ? [] : (action.okCodes ?? []);
  const words = [action.action === 'local' ? 'local' : '"${_acts_on:-0}"', ...okCodes.map(String)];
  const watching = isWatchedCommand(action) ? `watching ${defineWatching(action, code)} ` : '';
  if (!isKnowingCommand(action)) return code.run(`${watching}run_command`, ...words);
  code.run(`${watching}run_knowing_command`, defineGuards(action, code), action.readOnly ? '1' : "''", ...words);
};

/** Gives the function that finds out whether the command is needed. */
function defineGuards({ guards }: CommandAction, { script, name, at }: Code): string {
  if (!guards) return "''";
  const { creates, removes, unless } = guards;
  const write = (code: Code): void => {
    if (creates) code.run('skip_by_path creates', code.text(creates));
    if (removes) code.run('skip_by_path removes', code.text(removes));
    if (unless)
      code.run(
        'skip_by_command',
        script.define(`${name}_unless`, '', (job) => emitJob(unless, job), at),
      );
  };
  return script.define(`${name}_guards`, '', write, at);
}

/** Sets what a job runs, and `_shown`. */
export function emitJob(
  { command, shell, errexit }: Pick<CommandAction, 'command' | 'shell' | 'errexit'>,
  code: Code,
): void {
  if (command.form === 'file') code.run('script_file', ...sourceWords(command.file, code));
  else if (command.form === 'list')
    code.run('command_words', ...command.words.map((word) => code.value(word, 'or_unknown s')));
  else {
    const variables = new Map<Hole, string>();
    const text = command.script.map((part) => (typeof part === 'string' ? part : refer(part, variables))).join('');
    code.line(`shell_code ${quote(text)}`);
    for (const [hole, variable] of variables) bind(hole, variable, code);
    const hasRawHole = [...variables.keys()].some(({ place }) => place === 'raw');
    const form = formOf(text, !shell && !hasRawHole);
    if (form !== 'code') code.line(`_job_form=${form}`);
    if (errexit) code.line('_job_errexit=1');
  }
  if (shell) code.line(`_job_shell=${quote(shell)}`);
}

/** Names a shell variable after the hole. Its last `_N` keeps it apart from the others; `__N` is for a list's items. */
function refer(hole: Hole, variables: Map<Hole, string>): string {
  const value = hole.value.kind === 'filled' ? hole.value.value : hole.value;
  const name = value.kind === 'variable' ? slotOf(value.name.replace(/#.*/, '')) : 'value';
  const variable = `__scc_${name}_${variables.size + 1}`.replace(/_+(?=\d+$)/, '_');
  variables.set(hole, variable);
  return reference(hole.place === 'raw' ? 'double' : hole.place, variable);
}

function bind({ value, place }: Hole, variable: string, code: Code): void {
  if (value.kind === 'variable') {
    code.run('bind_variable', variable, place, slotOf(value.name));
    return;
  }
  code.result(value, 'or_unknown s');
  code.run('bind_value', variable, place, subject(value));
}
