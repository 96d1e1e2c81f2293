import type { Binding, Expr, Input } from '../../../../program/index.ts';
import { canonicalName } from '../../../../program/name.ts';
import { allExpressions, inputsOf, isGenerator } from '../../../../program/walk.ts';
import type { VariableScope } from '../../../../runtime/engine/scope.ts';
import { chooseEntry } from '../../../../runtime/engine/start/entry.ts';
import { givenValue } from '../../../../runtime/inputs/given.ts';
import { UnknownValue } from '../../../../values/context.ts';
import { RunError } from '../../../../values/errors.ts';
import { showText } from '../../../../values/show.ts';
import { toText } from '../../../../values/text.ts';
import type { Value } from '../../../../values/value.ts';
import { withPresets } from '../../../model/form/rehearsal.ts';
import { secretNames } from '../../../model/scenario/secret-names.ts';
import type { Variable, VariableGroup } from '../../api.ts';
import type { FilledScenario } from '../filled-scenario.ts';
import { environmentOf } from './environment.ts';
import { hiderFor, unlifted } from './hide.ts';
import { sourceOf } from './outline.ts';

const LONGEST_VALUE = 2000;
const MOST_HOSTS = 200;

/** Every variable as a run with these inputs would begin with it. */
export async function variablesOf(filled: FilledScenario): Promise<VariableGroup[]> {
  const { scenario, program: emitted, fields, options, rehearsal, given } = filled;
  const program = scenario.checked ?? emitted;
  const entry = chooseEntry(program, options.entry);
  const own = entry.body.action === 'sequence' ? entry.body.variables : [];
  const inputs = [...new Map([...program.inputs, ...inputsOf(entry)].map((each) => [each.name, each])).values()];
  const environment = await environmentOf(filled, program, entry);
  const presets = new Map((await withPresets(fields, rehearsal)).map(({ name, preset }) => [name, preset]));
  const secrets = secretNames(program);
  const { run, frame } = rehearsal;
  const hide = hiderFor(scenario.document);
  const show = (text: string): string => hide(run.masker.mask(text)).slice(0, LONGEST_VALUE);
  const shared = [...program.variables, ...own, ...inputs.map(({ name, default: value }) => ({ name, value }))];

  function describe({
    name,
    value: expr,
    origin,
    read,
    beside = [],
    isSecret = secrets.has(name),
  }: VariableToShow): Variable {
    const parts = partsOf(expr, [...shared, ...beside]);
    const readsSecret = parts.some((part) => part.secret || (part.kind === 'variable' && secrets.has(part.name)));
    if (isSecret || readsSecret) return { name, origin, note: isSecret ? 'secret' : 'made from a secret' };
    const template = expr && expr.kind !== 'literal' ? show(unlifted(showText(expr), program)) : undefined;
    try {
      const value = read();
      if (value === undefined || value === null) return { name, origin, template, note: 'not set' };
      const varies = parts.some(isGenerator);
      const note = varies ? 'made anew for each run' : undefined;
      return { name, origin, note, value: show(toText(value)), template: isWrittenOut(parts) ? undefined : template };
    } catch (error) {
      if (error instanceof UnknownValue) return { name, origin, template, note: `waits for ${error.variable}` };
      if (error instanceof RunError) return { name, origin, template, note: show(error.message) };
      throw error;
    }
  }
  const input = (each: Input): Variable => {
    const supplied = givenValue(each, { given: options.inputs ?? [], env: options.env });
    const place = each.at ? sourceOf(scenario, each.at) : '';
    const origin = supplied?.origin ?? (each.default ? `default at ${place}` : place);
    const variable = describe({
      name: each.name,
      value: supplied ? undefined : each.default,
      origin,
      read: () => frame.scope.get(each.name),
    });
    return { ...variable, preset: presets.get(each.name) };
  };
  const inScope = (scope: VariableScope, bindings: Binding[]): Variable[] =>
    bindings
      .filter(({ name }) => !name.includes('#'))
      .map(({ name, value, at }) =>
        describe({
          name,
          value,
          origin: at ? sourceOf(scenario, at) : '',
          read: () => scope.get(name),
          beside: bindings,
        }),
      );

  const withOverride = (variable: Variable): Variable => ({
    ...variable,
    origin: given.findLast(({ name }) => canonicalName(name) === variable.name)?.origin ?? variable.origin,
  });

  const replaced = new Set([...own, ...inputsOf(entry)].map(({ name }) => name));
  const ofFile = inScope(run.root.scope, program.variables).filter(({ name }) => !replaced.has(name));
  const hosts = [run.inventory.server ?? [], run.inventory.named].flat().slice(0, MOST_HOSTS);
  // The program that runs has lost its source positions.
  const written = new Map([program.server ?? [], program.hosts].flat().map((host) => [host.name, host]));
  return [
    { title: 'Inputs', variables: inputs.map(input) },
    {
      title: 'Defined',
      variables: [...ofFile.map(withOverride), ...inScope(frame.scope, own)],
    },
    { title: 'Environment', variables: environment.map(describe) },
    ...hosts.map(({ name, variables, definition }) => ({
      title: `Host ${name}`,
      variables: inScope(variables, (written.get(definition.name) ?? definition).variables),
    })),
  ].filter(({ variables }) => variables.length > 0);
}

interface VariableDefinition {
  name: string;
  value?: Expr;
}

interface VariableToShow extends VariableDefinition {
  origin: string;
  read(): Value;
  isSecret?: boolean;
  /** Further variables that it may read. */
  beside?: VariableDefinition[];
}

/** All that a value is made of, through the variables that it reads. */
function partsOf(expr: Expr | undefined, definitions: VariableDefinition[]): Expr[] {
  const parts = new Set(expr ? allExpressions(expr) : []);
  for (const part of parts)
    for (const { name, value } of part.kind === 'variable' ? definitions : [])
      if (value && part.kind === 'variable' && name === part.name)
        for (const inner of allExpressions(value)) parts.add(inner);
  return [...parts];
}

const isWrittenOut = (parts: Expr[]): boolean => parts.every(({ kind }) => /^(literal|list|table|text)$/.test(kind));
