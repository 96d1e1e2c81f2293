import type { Binding, CheckoutAction, Command, Provider } from '../../../../program/index.ts';
import { hasSeveralLines } from '../../../../program/several-lines.ts';
import { allExpressions, isBuiltin } from '../../../../program/walk.ts';
import type { Code } from '../expressions/code.ts';
import { quote } from '../words.ts';
import { emitJob } from './command.ts';
import type { Emit } from './emit.ts';

/** A provider's own commands and settings see the file's variables, and not the step's. */
const FILE_SCOPE = "local _in_scope=b0 _in_env=''";

export const emit: Emit<CheckoutAction> = (action, code) => {
  const provider = code.script.program.providers.find(({ name }) => name === action.provider);
  if (!provider) return;
  const head = [quote(provider.name), (action.keep ?? provider.keep) ? '1' : "''"];
  const given = action.with ?? [];
  if (provider.type === 'command') code.run('check_out', ...head, ...commands(provider, code), ...pairs(given, code));
  else {
    const written = provider.settings.filter(({ name }) => !given.some((other) => other.name === name));
    const settings = code.script.define(`settings_of_${provider.name}`, `provider ${provider.name}`, (inner) => {
      inner.line(FILE_SCOPE);
      inner.run('salloc_settings', ...pairs(written, inner));
    });
    code.run('allocate_nodes', ...head, settings, ...pairs(given, code));
  }
};

const pairs = (bindings: Binding[], code: Code): string[] =>
  bindings.flatMap(({ name, value }) => [quote(name), code.value(value)]);

/** The function that checks out, the words that give hosts back, and the names that hosts may not have. */
function commands({ name, checkout, checkin, spliced = [] }: Provider & { type: 'command' }, code: Code): string[] {
  const define = (role: string, command: Command): string =>
    code.script.define(`${role}_of_${name}`, `provider ${name}`, (inner) => {
      inner.line(FILE_SCOPE);
      emitJob({ command, errexit: hasSeveralLines(command) }, inner);
      inner.line('run_job');
    });
  const readsHost = checkin && allExpressions(checkin).some((part) => isBuiltin(part, 'host'));
  const giveBack = checkin ? `${readsHost ? 'give_back_each' : 'give_back_all'} ${define('checkin', checkin)}` : ':';
  return [define('checkout', checkout), quote(giveBack), quote(spliced.join(' '))];
}
