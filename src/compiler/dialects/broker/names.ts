import { mistake } from '../kit/faults.ts';
import { isIdentifier, suggestion } from '../kit/names.ts';
import { NOW } from '../python/library/dates.ts';
import type { PythonScope } from '../python/scope.ts';
import {
  code,
  field,
  infix,
  lazyTable,
  list,
  literal,
  maybe,
  NONE,
  type PythonValue,
  python,
  table,
  variable,
} from '../python/values/code.ts';
import { ANY } from '../python/values/kinds.ts';
import { heldHosts, mainInventory } from './inventory.ts';
import type { BrokerScenario, StepMemory } from './scenario.ts';

/** The record of one of our steps. */
export const recordOf = (name: string, { translation }: BrokerScenario): PythonValue =>
  field(code(translation.builtinValue('steps')), name);

/** Those of each host or iteration; none if the step has not run. */
export const resultsOf = (record: PythonValue): PythonValue =>
  python('list', ANY, infix(field(record, 'results'), '??', list([])));

export const memoryObject = (
  { node, name, status, output }: StepMemory,
  { translation }: BrokerScenario,
): PythonValue =>
  lazyTable(['name', 'status'], (key) => {
    if (key === 'output') translation.needs.outputs.add(node);
    return key === 'output' ? output : key === 'status' ? status : key === 'name' ? literal(name) : undefined;
  });

function stepsObject(scenario: BrokerScenario): PythonValue {
  const { stepNames, memories } = scenario;
  return lazyTable(stepNames, (name) => {
    const memory = memories.get(name);
    if (memory) return memoryObject(memory, scenario);
    if (!stepNames.includes(name))
      mistake(`there is no step named \`${name}\``, suggestion(name, stepNames, 'use the name of a step'));
    return table(Object.entries({ name: literal(name), status: literal('pending'), output: NONE }));
  });
}

function builtIn(name: string, scenario: BrokerScenario): PythonValue | undefined {
  const { previous } = scenario;
  if (name === 'previous_step') return previous ? memoryObject(previous, scenario) : { ...NONE, part: () => NONE };
  if (name === 'scenario_inventory' || name === '@scenario_inv') return heldHosts(scenario);
  if (name === 'inventory' || name === '@inv') return mainInventory(scenario);
  return name === 'steps' ? stepsObject(scenario) : name === 'now' ? NOW : undefined;
}

const BUILT_IN = /^(previous_step|scenario_inventory|inventory|steps|now|@.*)$/;

/** Whether only the command line could give it a value. */
export const isOutside = (name: string, { values }: BrokerScenario): boolean =>
  !values.has(name) && !BUILT_IN.test(name);

export const mayBeUndefined = (name: string, scenario: BrokerScenario): boolean =>
  isOutside(name, scenario) || (scenario.values.get(name)?.bare !== undefined && !scenario.declared.has(name));

/** `inCondition` are the names that the step's `when` reads. Without one of them the step is skipped, so it is optional. */
export function scopeOf(scenario: BrokerScenario, inCondition: string[] = []): PythonScope {
  const { outside } = scenario.translation;
  return {
    language: 'jinja',
    lookUp(name, isGuarded) {
      const known = scenario.values.get(name) ?? builtIn(name, scenario);
      if (known) return isGuarded && known.bare ? maybe(known.bare) : known;
      if (!isIdentifier(name)) mistake(`there is no \`${name}\``, 'the inventories are @scenario_inv and @inv');
      outside.set(name, (isGuarded || inCondition.includes(name)) && (outside.get(name) ?? true));
      const value = Object.assign(variable(name), { isSpelled: true });
      return isGuarded || inCondition.includes(name) ? { ...maybe(value), isSpelled: true } : value;
    },
  };
}
