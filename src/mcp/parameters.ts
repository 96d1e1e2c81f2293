// The inputs that a tool takes.

import { str } from '../jinja/values/print.ts';
import { Dict } from '../jinja/values/value.ts';
import { entryNamed, fixedValue, isPlayTable } from '../playbook/data.ts';
import { booleanOf } from '../playbook/modules/options.ts';
import type { Entry, Input, Program } from '../program/index.ts';
import { canonicalName } from '../program/name.ts';
import type { Playbook, PlayData } from '../program/playbook.ts';
import { neededByHosts } from '../program/undo.ts';
import { allSteps, inputsOf, topSteps } from '../program/walk.ts';
import { givenValue } from '../runtime/inputs/given.ts';
import { secretNames } from '../ui/model/scenario/secret-names.ts';
import { UsageError } from '../values/errors.ts';
import { nearest } from '../values/nearest.ts';
import type { Served, ServedChoices } from './served.ts';

export interface ToolInputs {
  /** Those that a call may give. */
  inputs: Input[];
  /** The names of those that the operator gave, which no call can change. */
  fixed: string[];
}

/** Nobody can be asked, so what a `prompt` step wants is an input too. A run may never reach it. */
export function inputsOfEntry(entry: Entry, program: Program): Input[] {
  if (program.playbook) return promptsOf(program.playbook);
  const steps = [...allSteps(topSteps(entry))];
  const prompts = steps.flatMap(({ body }) => (body.action === 'prompt' ? { ...body.input, optional: true } : []));
  return [...prompts, ...program.inputs, ...inputsOf(entry)];
}

/** What reaches the hosts, and for a real undo the secrets that a recorded step may name. */
export function inputsOfHistory(program: Program, reverses: boolean): Input[] {
  const secrets = [...program.inputs, ...program.entries.flatMap(inputsOf)].filter(({ secret }) => reverses && secret);
  return [...secrets.map((input) => ({ ...input, optional: true })), ...neededByHosts(program).inputs];
}

/** One schema serves every inventory, though the hosts of one may read an input, or make it a secret, alone. */
export function toolInputs(choices: ServedChoices, declaredIn: (program: Program) => Input[]): ToolInputs {
  const [{ options, isGiven }] = choices;
  const secrets = new Set(choices.flatMap(({ program }) => [...secretNames(program)]));
  const all = choices.flatMap(({ program }) => declaredIn(program));
  const declared = [...new Map(all.map((input) => [input.name, input])).values()];
  const sources = { given: options.inputs ?? [], env: options.env };
  const isFixed = (input: Input): boolean =>
    isGiven ? isGiven(input.written) : givenValue(input, sources) !== undefined;
  return {
    inputs: declared.flatMap((input) =>
      isFixed(input) ? [] : { ...input, secret: input.secret || secrets.has(input.name) },
    ),
    fixed: declared.filter(isFixed).map(({ name }) => name),
  };
}

export function rejectStrayInputs({ program, options: { inputs = [] } }: Served): void {
  if (program.playbook) return;
  const names = program.entries.flatMap((entry) => inputsOfEntry(entry, program)).map(({ name }) => name);
  const stray = inputs.find(({ name }) => !names.includes(canonicalName(name)));
  if (!stray) return;
  const near = nearest(stray.name, names);
  throw new UsageError(`there is no input named ${stray.name} (from ${stray.origin})`, near && `did you mean ${near}?`);
}

/** A client sets no other variable of a playbook: `ansible_host` alone would let it choose any host. */
const promptsOf = ({ plays }: Playbook): Input[] =>
  plays.flatMap(({ keywords }) => [entryNamed(keywords, 'vars_prompt')?.data ?? []].flat().flatMap(inputOfPrompt));

function inputOfPrompt(prompt: PlayData): Input[] {
  if (!isPlayTable(prompt)) return [];
  const written = new Map(prompt.pairs);
  const fixed = (key: string): string | undefined => {
    const value = fixedValue(written.get(key) ?? null) ?? null;
    return value === null || value instanceof Dict ? undefined : str(value);
  };
  const [name, fallback] = [fixed('name'), fixed('default')];
  if (!name) return [];
  return [
    {
      name: canonicalName(name),
      written: name,
      type: 'string',
      label: fixed('prompt'),
      secret: booleanOf(fixed('private') ?? true) !== false,
      optional: (written.get('default') ?? null) !== null,
      default: fallback === undefined ? undefined : { kind: 'literal', value: fallback },
    },
  ];
}
