import { operationNamed } from '../../../../operations/all.ts';
import { LIBRARY_SCRIPT, scriptOf } from '../../../../operations/host-scripts.ts';
import type { Binding, OperationAction } from '../../../../program/index.ts';
import type { Code } from '../expressions/code.ts';
import { quote } from '../words.ts';
import type { Emit } from './emit.ts';
import { sourceWords } from './file-words.ts';
import { editWords } from './text-edit.ts';
import { validateWord } from './validate.ts';

export const emit: Emit<OperationAction> = (action, code) => {
  const { operation, fields, sudo } = action;
  const user = sudo === true ? 'true' : sudo ? code.text(sudo) : 'false';
  const given = new Map(fields.map((field) => fieldWords(field, code)));
  if (action.validate) given.set('validate', validateWord(action.validate, code));
  const pairs = [...given].flat();
  const { wrapper = action.edit ? editWords(action.edit, given, code) : [], pair = [] } = localSourceWords(
    action,
    code,
  );
  code.run(
    [...wrapper, ...(operation === 'reboot' ? ['with_reboot'] : []), 'run_operation'].join(' '),
    operation,
    defineOperation(operation, code),
    user,
    ...pair,
    ...pairs,
  );
};

function localSourceWords(
  { source, embed, exclude = [] }: OperationAction,
  code: Code,
): Partial<Record<'wrapper' | 'pair', string[]>> {
  if (!source) return {};
  const [path = '', ...base] = sourceWords(source, code);
  const patterns = exclude.map((pattern) => code.text(pattern));
  return {
    wrapper: ['with_source', path, ...base, quote(`${embed ?? ''}`), `${patterns.length}`, ...patterns],
    pair: [source.field, path],
  };
}

function fieldWords({ name, value, secret }: Binding, code: Code): [field: string, text: string] {
  if (value.kind !== 'list') {
    const text = code.text(value);
    if (secret) code.run('add_secret', text);
    return [name, text];
  }
  code.run('list_field', name, ...value.items.map((item) => code.value(item, 'or_unknown s')));
  const lines = code.temporary();
  code.line(`${lines}=$_r`);
  return [`${name}:list`, `"\${${lines}}"`];
}

/** Gives the function that sets what `run_operation` must know of this operation. */
export function defineOperation(name: string, { script }: Code): string {
  const operation = operationNamed(name);
  const library = script.defineOnce('library_of_operations', 'What every operation runs on, on the host.', (code) =>
    code.line(`_operation_library=${quote(LIBRARY_SCRIPT.code)}`),
  );
  return script.defineOnce(`operation_${name}`, `The operation ${name}, which runs on the host.`, (code) => {
    const types = Object.entries(operation.result).map(([field, { type }]) => `${field}:${type}`);
    code.line(library);
    if (operation.traits.reportsChanges) code.line('_operation_changes=true');
    code.line(`_operation_results=${quote(types.join(' '))}`);
    if (operation.output) code.line(`_operation_output=${operation.output}`);
    // A session stores a script under its variable's name, so each operation has a variable of its own.
    const variable = `_operation_code_${name.replaceAll('-', '_')}`;
    code.line(`_operation_script=${variable} ${variable}=${quote(scriptOf(name, operation).code)}`);
  });
}
