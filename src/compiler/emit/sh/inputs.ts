import type { Input, InputShape } from '../../../program/index.ts';
import { allExpressions } from '../../../program/walk.ts';
import type { Code, ShellScript } from './expressions/code.ts';
import { regexWord } from './expressions/regex.ts';
import { packed, quote, slotOf } from './words.ts';

const HINTS: Record<string, string> = { boolean: ' (yes/no)', list: ' (a,b,c)', object: ' (JSON)' };

const CONVERSIONS: Record<InputShape['type'], string> = {
  any: 'input_any',
  string: 'input_text text',
  path: "input_text 'a path'",
  boolean: 'input_boolean',
  integer: "input_number is_whole 'a whole number'",
  number: "input_number is_decimal 'a number'",
  list: 'input_list',
  object: 'input_object',
};

/** `emitCommand` writes the part that describes its command, where that may be run. */
export function defineInput(input: Input, script: ShellScript, emitCommand?: (code: Code) => void): string {
  const { default: fallback } = input;
  const write = (code: Code): void => {
    code.part('about', () => {
      describeInput(input, code);
      if (emitCommand) code.line('_input_command=by_command');
    });
    code.part('check', () => emitChecks(input, code));
    if (fallback) code.part('default', () => code.result(fallback));
    if (emitCommand) code.part('command', () => emitCommand(code));
  };
  return script.define(`the_${input.name}_input`, `the input ${input.written}`, write, input.at);
}

function describeInput(input: Input, code: Code): void {
  const { name, written, secret } = input;
  const spellings = [written, name, written.toUpperCase()].filter((each) => each !== name.toUpperCase());
  const variables = [...new Set(spellings), name.toUpperCase()].map((each) => `SCC_VAR_${each}`);
  const readsVariables = allExpressions(input).some(({ kind }) => kind === 'variable');
  const settings = Object.entries({
    label: input.label,
    hint: HINTS[input.type],
    description: input.description,
    choices: !secret && packed(input.choices ?? []),
    is_secret: secret && (input.secretInParts ? 'in_parts' : 'whole'),
    is_optional: input.optional && '1',
    has_default: input.default && (readsVariables ? 'computed' : 'constant'),
  }).flatMap(([setting, value]) => (value ? `_input_${setting}=${quote(value)}` : []));
  code.line(`input ${[slotOf(name), name, written, variables.join(' ')].map(quote).join(' ')}`);
  if (settings.length > 0) code.line(settings.join(' '));
}

function emitChecks(shape: InputShape, code: Code): void {
  const { type, choices, pattern, properties } = shape;
  const inner = (suffix: string, part: InputShape): string =>
    code.script.define(`${code.name}_${suffix}`, '', (own) => emitPartChecks(part, own), code.at);
  if (shape.optional) code.line('[ -n "$_r" ] || return 0');
  else code.run('input_present');
  code.run(CONVERSIONS[type]);
  if (type === 'any') return;
  if (type === 'object') {
    const fields = Object.entries(properties ?? {}).flatMap(([name, part]) => [quote(name), inner(name, part)]);
    if (properties) code.run('input_fields', ...fields);
    return;
  }
  if (type !== 'list' && choices) code.run('input_choice', ...choices.map(quote));
  if (type !== 'list' && pattern) code.run('input_pattern', quote(pattern), regexWord(`^(?:${pattern})$`, '', code));
  emitBounds(shape, code);
  if (type === 'list') code.run('input_items', inner('item', { type: 'string', choices, pattern, ...shape.items }));
  if (type === 'path') code.line('input_home');
}

function emitPartChecks(part: InputShape, code: Code): void {
  emitChecks(part, code);
  if (part.secret) code.line('add_secret_value "$_r"');
}

function emitBounds({ type, min, max }: InputShape, code: Code): void {
  const unit = type === 'list' ? 'item' : type === 'integer' || type === 'number' ? undefined : 'character';
  for (const [side, bound] of Object.entries({ least: min, most: max }))
    if (bound !== undefined)
      code.run('input_bound', side, `${bound}`, ...(unit ? [bound === 1 ? unit : `${unit}s`] : []));
}
