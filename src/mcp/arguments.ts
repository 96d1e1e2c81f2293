import type { CommandLineStyle, Program } from '../program/index.ts';
import { isRequired } from '../program/input.ts';
import { canonicalName } from '../program/name.ts';
import type { RunOptions } from '../runtime/options.ts';
import { UsageError } from '../values/errors.ts';
import type { GivenInput } from '../values/given-input.ts';
import { toText } from '../values/text.ts';
import { isTable, type Table, type Value } from '../values/value.ts';
import type { Served } from './served.ts';
import type { ScenarioTool } from './tools.ts';

export interface ToolCall {
  program: Program;
  options: RunOptions;
}

/** Throws a UsageError for an argument that the tool does not take. */
export function callOf(tool: ScenarioTool, written: Table): ToolCall {
  const { program, options } = chosenBy(written, tool);
  const { given, args, secrets } = argumentsIn(written, tool, program.commandLine);
  const shared = { ...options, ...tool.options, args, secrets };
  if (program.playbook) return { program, options: { ...shared, answers: answersIn(given, tool) } };
  // An input of another entry point would be refused by this one.
  const own = (options.inputs ?? []).filter(
    ({ name }) => tool.options.visit || tool.fixed.includes(canonicalName(name)),
  );
  return { program, options: { ...shared, inputs: [...own, ...given] } };
}

function chosenBy(written: Table, { choices, inventoryArgument }: ScenarioTool): Served {
  if (inventoryArgument === undefined) return choices[0];
  const chosen = choices.find(({ inventoryName }) => inventoryName === written[inventoryArgument]);
  if (chosen) return chosen;
  const names = choices.map(({ inventoryName }) => inventoryName).join(', ');
  throw new UsageError(`${inventoryArgument} must be one of ${names}`);
}

function answersIn(given: GivenInput[], { inputs }: ScenarioTool): Map<string, string> {
  const answers = new Map<string, string>();
  for (const input of inputs) {
    const answer = given.find(({ name }) => canonicalName(name) === input.name);
    if (!answer) continue;
    if (!isWord(answer.value)) throw new UsageError(`${input.written} must be a text`);
    answers.set(input.written, String(answer.value));
  }
  return answers;
}

function argumentsIn(
  written: Table,
  tool: ScenarioTool,
  style: CommandLineStyle = {},
): { given: GivenInput[]; args: string[]; secrets: string[] } {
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
    if (value === null || name === tool.inventoryArgument) continue;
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
  return { given, args, secrets };
}

const isWord = (item: Value): boolean => ['string', 'number', 'boolean'].includes(typeof item);

function argumentList(value: Value): string[] {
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
