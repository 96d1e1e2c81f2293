import type { Tool } from '@modelcontextprotocol/sdk/types.js';
import type { Entry, Program } from '../program/index.ts';
import { isRequired } from '../program/input.ts';
import { allExpressions } from '../program/walk.ts';
import type { RunOptions } from '../runtime/options.ts';
import { UsageError } from '../values/errors.ts';
import { inputsOfEntry, inputsOfHistory, rejectStrayInputs, type ToolInputs, toolInputs } from './parameters.ts';
import { ENTRY_PURPOSES, HISTORY_PURPOSES, type Purpose } from './purposes.ts';
import { inputSchema, objectSchema, type Property } from './schema.ts';
import type { ServedChoices } from './served.ts';
import { sideEffectsOf } from './side-effects.ts';

export interface ScenarioTool extends ToolInputs {
  listing: Tool;
  choices: ServedChoices;
  /** The argument by which a call chooses among them, if it can. */
  inventoryArgument?: string;
  /** Over the operator's. */
  options: Partial<RunOptions>;
}

const ARGS: Property = {
  name: 'args',
  schema: { type: 'array', items: { type: 'string' }, description: 'Arguments, as after -- on a command line' },
  required: false,
};

/** The public sequences, or the steps of a file that has none. Then scc's own tools, under the names that are left. */
export function toolsOf(choices: ServedChoices): ScenarioTool[] {
  const [served] = choices;
  const { program } = served;
  const named = program.entries.filter(({ name }) => name !== undefined);
  const entries = named.length > 0 ? named : program.entries;
  if (entries.length === 0) throw new UsageError('this scenario has no public sequences and no steps to serve');
  rejectStrayInputs(served);
  const wanted = (entry: Entry): string => entry.name ?? program.name;
  // A name that needs no change is never given to another sequence.
  const taken = new Set(entries.map(wanted).filter(isToolName));
  const own = entries.map((entry) =>
    entryTool(entry, isToolName(wanted(entry)) ? wanted(entry) : freeName(wanted(entry), taken), choices),
  );
  const offered = (purposes: Purpose[], entry?: string): Purpose[] =>
    purposes.filter((purpose) => purpose.isOffered(served, entry));
  // These first, so that a sequence named `undo` does not make `check_undo` mean its own check.
  const ofHistory = offered(HISTORY_PURPOSES).map((purpose) =>
    withPurpose(historyTool(purpose, choices), purpose, taken),
  );
  const ofEntries = own.flatMap((tool) =>
    offered(ENTRY_PURPOSES, tool.options.entry).map((purpose) => withPurpose(tool, purpose, taken)),
  );
  return [...own, ...ofEntries, ...ofHistory];
}

function entryTool(entry: Entry, name: string, choices: ServedChoices): ScenarioTool {
  const [{ program }] = choices;
  const declared = toolInputs(choices, (each) => inputsOfEntry(entry, each));
  const description =
    (entry.name ? entry.description : program.description) ?? `Run ${entry.name ?? name} of ${program.name}`;
  const takesArgs = readsArgs(entry, program) && !namesIn(declared).has(ARGS.name);
  const { schema, inventoryArgument } = argumentsOf(declared, choices, takesArgs ? [ARGS] : []);
  const listing = { name, description, inputSchema: schema };
  return { ...declared, listing, choices, inventoryArgument, options: { entry: entry.name } };
}

function historyTool({ annotations }: Purpose, choices: ServedChoices): ScenarioTool {
  const declared = toolInputs(choices, (program) => inputsOfHistory(program, !annotations.readOnlyHint));
  const { schema, inventoryArgument } = argumentsOf(declared, choices, []);
  return { ...declared, listing: { name: '', inputSchema: schema }, choices, inventoryArgument, options: {} };
}

/** A tool that takes the same arguments as `base`. */
function withPurpose(base: ScenarioTool, purpose: Purpose, taken: Set<string>): ScenarioTool {
  const options = { ...base.options, ...purpose.options };
  const effects = purpose.annotations.readOnlyHint ? sideEffectsOf(base.inputs, base.choices[0], options) : [];
  const caveat = effects.length > 0 ? ` It is not marked read-only, since it ${effects.join(' and ')}.` : '';
  const listing: Tool = {
    name: freeName(purpose.name(base.listing.name), taken),
    description: purpose.description(base.listing.name) + caveat,
    inputSchema: base.listing.inputSchema,
    annotations: caveat ? { readOnlyHint: false } : purpose.annotations,
  };
  return { ...base, listing, options };
}

function argumentsOf(
  declared: ToolInputs,
  choices: ServedChoices,
  others: Property[],
): { schema: Tool['inputSchema']; inventoryArgument?: string } {
  const properties = declared.inputs.map(
    (input): Property => ({ name: input.written, schema: inputSchema(input), required: isRequired(input) }),
  );
  const names = choices.flatMap(({ inventoryName }) => inventoryName ?? []);
  if (names.length === 0) return { schema: objectSchema([...properties, ...others]) };
  const name = freeName('inventory', namesIn(declared));
  // It has no default, so that no call reaches production by leaving it out.
  const choice = { name, schema: { type: 'string', enum: names, description: 'Which hosts' }, required: true };
  return { schema: objectSchema([choice, ...properties, ...others]), inventoryArgument: name };
}

const namesIn = ({ inputs, fixed }: ToolInputs): Set<string> => new Set([...inputs.map(({ name }) => name), ...fixed]);

const readsArgs = (entry: Entry, { variables, env }: Program): boolean =>
  allExpressions([entry, variables, env]).some((expr) => expr.kind === 'builtin' && expr.name === 'args');

/** Clients take only these characters, and 64 of them. */
const isToolName = (name: string): boolean => /^[\w-]{1,64}$/.test(name);

function freeName(wanted: string, taken: Set<string>): string {
  const stem = wanted.replace(/[^\w-]/g, '_').slice(0, 60);
  let name = stem;
  for (let count = 2; taken.has(name); count++) name = `${stem}_${count}`;
  taken.add(name);
  return name;
}
