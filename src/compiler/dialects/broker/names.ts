import { nearest } from '../../../runtime/values/nearest.ts';
import type { Node, ScalarNode } from '../../read/node.ts';
import { type Code, code, dataCode, field, literal, maybe, NONE, table, variable } from '../python/code.ts';
import { mapScalars } from '../python/data.ts';
import { mistake, within } from '../python/faults.ts';
import { NOW } from '../python/library/dates.ts';
import { type Piece, piecesOf, templateOf, typedTemplateOf, typedValueOf } from '../python/render.ts';
import type { Scope } from '../python/scope.ts';
import { parse } from '../python/syntax/parser.ts';
import { type Part, parseTemplate } from '../python/syntax/template.ts';
import type { Tree } from '../python/syntax/tree.ts';
import { condition } from '../python/translate.ts';
import { heldHosts, mainInventory } from './inventory.ts';
import type { Memory, Scenario } from './scenario.ts';

/** The record of one of our steps. */
export const recordOf = (name: string): Code => field(code('steps'), name);

/** An object whose parts are translated only when they are read. */
function lazyTable(keys: string[], part: (key: string) => Code | undefined): Code {
  return {
    get source(): string {
      return table(keys.map((key) => [key, part(key) ?? NONE])).source;
    },
    kind: { is: 'dict' },
    part: (key) => part(`${key}`),
  };
}

export const memoryObject = ({ node, name, status, output }: Memory, { translation }: Scenario): Code =>
  lazyTable(['name', 'status'], (key) => {
    if (key === 'output') translation.needs.outputs.add(node);
    return key === 'output' ? output : key === 'status' ? status : key === 'name' ? literal(name) : undefined;
  });

function stepsObject(scenario: Scenario): Code {
  const { stepNames, memories } = scenario;
  return lazyTable(stepNames, (name) => {
    const memory = memories.get(name);
    if (memory) return memoryObject(memory, scenario);
    const near = nearest(name, stepNames);
    if (!stepNames.includes(name))
      mistake(`there is no step named \`${name}\``, near ? `did you mean \`${near}\`?` : 'use the name of a step');
    return table(Object.entries({ name: literal(name), status: literal('pending'), output: NONE }));
  });
}

function builtIn(name: string, scenario: Scenario): Code | undefined {
  const { previous } = scenario;
  if (name === 'previous_step') return previous ? memoryObject(previous, scenario) : { ...NONE, part: () => NONE };
  if (name === 'scenario_inventory' || name === '@scenario_inv') return heldHosts(scenario);
  if (name === 'inventory' || name === '@inv') return mainInventory(scenario);
  return name === 'steps' ? stepsObject(scenario) : name === 'now' ? NOW : undefined;
}

export function scopeOf(scenario: Scenario): Scope {
  const { outside } = scenario.translation;
  return {
    language: 'jinja',
    lookUp(name, isGuarded) {
      const known = scenario.values.get(name) ?? builtIn(name, scenario);
      if (known) return isGuarded && known.bare ? maybe(known.bare) : known;
      if (!/^[A-Za-z_]\w*$/.test(name))
        mistake(`there is no \`${name}\``, 'the inventories are @scenario_inv and @inv');
      outside.set(name, isGuarded && (outside.get(name) ?? true));
      const value = Object.assign(variable(name), { isSpelled: true });
      return isGuarded ? { ...maybe(value), isSpelled: true } : value;
    },
  };
}

/** Jinja drops the last newline of a template. */
function partsOf(node: ScalarNode): Part[] {
  const parts = parseTemplate(node);
  const last = parts.at(-1);
  if (parts.length < 2 || last?.is !== 'text') return parts;
  const text = last.text.replace(/\n$/, '');
  return [...parts.slice(0, -1), ...(text ? [{ ...last, text }] : [])];
}

export const piecesIn = (node: ScalarNode, scope: Scope): Piece[] => piecesOf(partsOf(node), node, scope);

export const textIn = (node: ScalarNode, scope: Scope): ScalarNode => templateOf(piecesIn(node, scope), node);

/** Data whose strings are templates, as one expression. */
export const valueIn = (node: Node, scope: Scope): Code =>
  dataCode(node, (text) => typedValueOf(piecesIn(text, scope)));

/** The same, as data with our templates in it. */
export const dataIn = (node: Node, scope: Scope): Node =>
  mapScalars(node, (each) => (typeof each.value === 'string' ? typedTemplateOf(piecesIn(each, scope), each) : each));

/** An expression, with or without `{{ }}` around it. */
export function treeIn(node: ScalarNode): Tree {
  if (!/^\s*\{\{/.test(node.text)) return within(node, () => parse(node.text, 'jinja'));
  const [only, ...others] = parseTemplate(node).filter((part) => part.is !== 'text' || part.text.trim());
  if (only?.is === 'output' && others.length === 0) return only.value;
  return mistake('this must be one expression, not a text with values in it', 'remove the {{ and }}', node.span);
}

export const conditionIn = (node: ScalarNode, scope: Scope): Code => within(node, () => condition(treeIn(node), scope));
