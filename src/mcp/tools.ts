import type { Tool } from '@modelcontextprotocol/sdk/types.js';
import type { Entry, Input, Program } from '../program/index.ts';
import { isRequired } from '../program/input.ts';
import { canonicalName } from '../program/name.ts';
import { allExpressions, allSteps, inputsOf, topSteps } from '../program/walk.ts';
import { givenValue } from '../runtime/inputs/given.ts';
import type { RunOptions } from '../runtime/options.ts';
import { secretNames } from '../ui/model/secret-names.ts';
import { UsageError } from '../values/errors.ts';
import { nearest } from '../values/nearest.ts';
import { inputSchema, objectSchema, type Property } from './schema.ts';

export interface ScenarioTool {
  listing: Tool;
  /** With the operator's inputs that are meant for this entry point. */
  options: RunOptions;
  /** Those that a call may give. */
  inputs: Input[];
  /** The names of those that the operator gave, which no call can change. */
  fixed: string[];
}

const ARGS: Property = {
  name: 'args',
  schema: { type: 'array', items: { type: 'string' }, description: 'Arguments, as after -- on a command line' },
  required: false,
};

/** The public sequences. A file that has none offers its own steps. */
export function toolsOf(program: Program, options: RunOptions): ScenarioTool[] {
  const named = program.entries.filter(({ name }) => name !== undefined);
  const entries = named.length > 0 ? named : program.entries;
  if (entries.length === 0) throw new UsageError('this scenario has no public sequences and no steps to serve');
  rejectStrayInputs(program, options);
  const wanted = (entry: Entry): string => entry.name ?? program.name;
  // A name that needs no change is never given to another sequence.
  const taken = new Set(entries.map(wanted).filter(isToolName));
  return entries.map((entry) =>
    toolOf(entry, isToolName(wanted(entry)) ? wanted(entry) : freeName(wanted(entry), taken), program, options),
  );
}

function toolOf(entry: Entry, name: string, program: Program, options: RunOptions): ScenarioTool {
  const secrets = secretNames(program);
  const declared = [...new Map(inputsFor(entry, program).map((input) => [input.name, input])).values()];
  const sources = { given: options.inputs ?? [], env: options.env };
  const fixed = declared.filter((input) => givenValue(input, sources)).map(({ name }) => name);
  const inputs = declared.flatMap((input) =>
    fixed.includes(input.name) ? [] : { ...input, secret: secrets.has(input.name) },
  );
  const properties = inputs.map(
    (input): Property => ({
      name: input.written,
      schema: inputSchema(input),
      required: isRequired(input),
    }),
  );
  const readsArgs = allExpressions([entry, program.variables, program.env]).some(
    (expr) => expr.kind === 'builtin' && expr.name === 'args',
  );
  if (readsArgs && !declared.some(({ name }) => name === ARGS.name)) properties.push(ARGS);
  const description =
    (entry.name ? entry.description : program.description) ?? `Run ${entry.name ?? name} of ${program.name}`;
  const own = sources.given.filter(({ name }) => fixed.includes(canonicalName(name)));
  return {
    listing: { name, description, inputSchema: objectSchema(properties) },
    options: { ...options, entry: entry.name, inputs: own },
    inputs,
    fixed,
  };
}

/** Nobody can be asked, so what a `prompt` step wants is an input too. A run may never reach it. */
function inputsFor(entry: Entry, program: Program): Input[] {
  const steps = [...allSteps(topSteps(entry))];
  const prompts = steps.flatMap(({ body }) => (body.action === 'prompt' ? { ...body.input, optional: true } : []));
  return [...prompts, ...program.inputs, ...inputsOf(entry)];
}

function rejectStrayInputs(program: Program, { inputs = [] }: RunOptions): void {
  const names = program.entries.flatMap((entry) => inputsFor(entry, program)).map(({ name }) => name);
  const stray = inputs.find(({ name }) => !names.includes(canonicalName(name)));
  if (!stray) return;
  const near = nearest(stray.name, names);
  throw new UsageError(`there is no input named ${stray.name} (from ${stray.origin})`, near && `did you mean ${near}?`);
}

/** Clients take only these characters, and 64 of them. */
const isToolName = (name: string): boolean => /^[\w-]{1,64}$/.test(name);

function freeName(wanted: string, taken: Set<string>): string {
  const stem = wanted.replace(/[^\w-]/g, '_').slice(0, 60);
  let name = stem;
  for (let count = 2; taken.has(name); count++) name = `${stem}_${count}`;
  taken.add(name);
  return name;
}
