import type { Entry, Input, InputShape } from '../../../program/index.ts';
import { isRequired } from '../../../program/input.ts';
import { inputsOf } from '../../../program/walk.ts';
import { givenValue } from '../../../runtime/inputs/given.ts';
import { constantOf } from '../../../values/constants.ts';
import type { GivenInput } from '../../../values/given-input.ts';
import { toJson } from '../../../values/json.ts';
import { isTable, type Value } from '../../../values/value.ts';
import type { OpenedScenario } from '../scenario/scenario.ts';
import { secretNames } from '../scenario/secret-names.ts';
import type { Control, InputField } from './field.ts';
import { playbookFields } from './playbook-form.ts';

/** The file's inputs and the entry point's, starting from what the command line and the environment give. */
export function formFields(scenario: OpenedScenario, entry: Entry, env = process.env): InputField[] {
  const { program, inputs } = scenario;
  if (!program) return [];
  if (program.playbook) return playbookFields(scenario);
  const secrets = secretNames(program);
  const declared = new Map([...program.inputs, ...inputsOf(entry)].map((input) => [input.name, input]));
  return [...declared.values()].map((input) => {
    const given = givenValue(input, { given: inputs, env });
    return fieldOf({ ...input, secret: secrets.has(input.name) || given?.secrets !== undefined }, given);
  });
}

export function fieldOf(input: Input, given?: GivenInput): InputField {
  const { type, items, properties, optional, pattern, min, max, secret = false } = input;
  const whole: InputShape = { type, items, properties, optional, pattern, min, max, choices: input.choices };
  const shape = secret ? withoutChoices(whole) : whole;
  const initial = secret ? '' : asText(given ? given.value : input.default && constantOf(input.default));
  const required = !given && isRequired(input);
  const preset = secret || input.defaultSource === undefined ? 'has a default' : `default: ${input.defaultSource}`;
  const otherwise = input.command ? 'from a command' : optional ? 'optional' : undefined;
  return {
    name: input.name,
    label: input.label ?? input.written,
    description: input.description,
    control: secret ? 'secret' : controlOf(input, initial),
    options: type === 'boolean' ? ['true', 'false'] : (shape.choices ?? shape.items?.choices ?? []),
    shape,
    secret,
    // Locked and empty, it could never be run.
    readOnly: input.readOnly === true && !required,
    required,
    initial,
    fallback: given ? `from ${given.origin}` : input.default ? preset : otherwise,
  };
}

/** A secret's choices would give it away. */
function withoutChoices({ choices: _, items, properties, ...shape }: InputShape): InputShape {
  const fields = Object.entries(properties ?? {}).map(([name, inner]) => [name, withoutChoices(inner)]);
  return { ...shape, items: items && withoutChoices(items), properties: properties && Object.fromEntries(fields) };
}

function controlOf({ type, choices, items, filePicker }: Input, initial: string): Control {
  if (type === 'list') return choices || items?.choices ? 'choices' : 'list';
  if (type === 'boolean') return /^(true|false)$/.test(initial) ? 'toggle' : 'choice';
  if (type === 'object') return 'json';
  if (choices) return 'choice';
  if (type === 'path' || filePicker) return 'path';
  return type === 'string' || type === 'any' ? 'text' : 'number';
}

function asText(value: Value): string {
  const isWord = (item: Value): boolean => typeof item === 'string' && /^[\w./@:=-]+$/.test(item);
  if (Array.isArray(value) && value.length > 0 && value.every(isWord)) return value.join(', ');
  return Array.isArray(value) || isTable(value) ? toJson(value) : String(value ?? '');
}
