import type { CommandLineStyle } from '../program/index.ts';
import { isRequired } from '../program/input.ts';
import { canonicalName } from '../program/name.ts';
import type { RunOptions } from '../runtime/options.ts';
import { UsageError } from '../values/errors.ts';
import type { GivenInput } from '../values/given-input.ts';
import { toText } from '../values/text.ts';
import { isTable, type Table, type Value } from '../values/value.ts';
import type { ScenarioTool } from './tools.ts';

/** The options of one call. Throws a UsageError for an argument that the tool does not take. */
export function callOptions(tool: ScenarioTool, written: Table, style: CommandLineStyle = {}): RunOptions {
  const inputNamed = (name: string): ScenarioTool['inputs'][number] | undefined =>
    tool.inputs.find((input) => input.name === canonicalName(name));
  const given: GivenInput[] = [];
  let args: string[] = [];
  const take = (name: string, value: Value, isLenient = false): void => {
    if (tool.fixed.includes(canonicalName(name)))
      throw new UsageError(`${name} was set when the server was started, and a call cannot change it`);
    if (inputNamed(name)) given.push({ name, value, origin: 'the call' });
    else if (!isLenient) throw stray(name, tool);
  };
  for (const [name, value] of Object.entries(written)) {
    if (value === null) continue;
    const isSpare = !inputNamed(name) && !tool.fixed.includes(name);
    if (isSpare && name === 'args') args = argumentList(value);
    // Dyngle's clients send in `data` what its command line takes on stdin.
    else if (isSpare && name === 'data' && style.inputsOnStdin && isTable(value))
      for (const [field, item] of Object.entries(value)) take(field, item, true);
    else take(name, value);
  }
  const missing = tool.inputs.filter(
    (input) => isRequired(input) && !given.some(({ name }) => inputNamed(name) === input),
  );
  if (missing.length > 0)
    throw new UsageError(`${tool.listing.name} needs ${missing.map(({ written }) => written).join(', ')}`);
  const secrets = given.filter(({ name }) => inputNamed(name)?.secret).map(({ value }) => toText(value ?? ''));
  return { ...tool.options, inputs: [...(tool.options.inputs ?? []), ...given], args, secrets };
}

function argumentList(value: Value): string[] {
  const isWord = (item: Value): boolean => ['string', 'number', 'boolean'].includes(typeof item);
  if (Array.isArray(value) && value.every(isWord)) return value.map(String);
  throw new UsageError('args must be a list of texts');
}

function stray(name: string, { listing, inputs }: ScenarioTool): UsageError {
  const names = inputs.map(({ written }) => written).join(', ');
  return new UsageError(
    `${listing.name} has no input named ${name}`,
    names ? `its inputs are ${names}` : 'it takes none',
  );
}
