import type { ScalarNode } from '../../../files/documents/node.ts';
import type { Expr } from '../../../program/index.ts';
import { LIMITS } from '../../limits.ts';
import { call, text } from '../kit/expr.ts';
import { mistake, unsupported } from '../kit/faults.ts';
import { formattedNow, MODIFIERS } from './modifiers.ts';

/** Text, a value of the run, or a placeholder that scenario-rs cannot fill, which fails the step that holds it. */
export type Filling = string | Expr | { unfilled: string };

export interface PlaceholderSources {
  defined: Map<string, ScalarNode>;
  /** The value of an input, if there is one of this name. */
  input(name: string): Expr | undefined;
  builtin(name: 'hostname' | 'os'): Expr;
}

export const isUnfilled = (part: Filling): part is { unfilled: string } =>
  typeof part === 'object' && 'unfilled' in part;

export const expressionOf = (part: Filling): string | Expr =>
  isUnfilled(part) ? call('fail', `{${part.unfilled}} has no value`) : part;

/**
 * Fills placeholders as scenario-rs does: anything between braces is one, inner ones first, and a defined variable is
 * text that is filled anew wherever it is used.
 */
export class Placeholders {
  readonly #filled = new Map<string, Filling[] | undefined>();

  constructor(private readonly sources: PlaceholderSources) {}

  fill(written: string): Filling[] {
    const outer: Filling[][] = [];
    let parts: Filling[] = [];
    for (const token of written.match(/\{\}|[{}]|[^{}]+/g) ?? []) {
      const around = token === '}' ? outer.pop() : undefined;
      if (around) parts = around.concat(this.#placeholder(parts));
      else if (token !== '{') parts.push(token);
      else {
        outer.push(parts);
        parts = [];
      }
    }
    return outer.reduceRight((inner, around) => around.concat('{', inner), parts);
  }

  #placeholder(inside: Filling[]): Filling[] {
    const unfilled = inside.find(isUnfilled);
    if (unfilled) return [unfilled];
    if (inside.some((part) => typeof part !== 'string'))
      unsupported('placeholder whose name holds a value of the run', 'write one task for each name');
    const name = inside.join('');
    return this.#variable(name) ?? this.#generated(name) ?? [{ unfilled: name }];
  }

  #variable(name: string): Filling[] | undefined {
    const input = this.sources.input(name);
    if (input) return [input];
    const defined = this.sources.defined.get(name);
    if (!defined?.text.trim()) return undefined;
    if (!this.#filled.has(name)) {
      // While it is being filled it has no value, so one that leads back to itself is left unfilled.
      this.#filled.set(name, undefined);
      this.#filled.set(name, withinLimit(name, this.fill(defined.text)));
    }
    return this.#filled.get(name);
  }

  #generated(name: string): Filling[] | undefined {
    if (name === 'hostname' || name === 'os') return [this.sources.builtin(name)];
    if (name === 'uuid' || name === 'now') return [call(name)];
    const [, modifier = '', argument = ''] = /^(\w+):(.+)$/s.exec(name) ?? [];
    if (modifier === 'env' || modifier === 'strftime') return [call(modifier, argument)];
    if (modifier === 'now') return [formattedNow(argument)];
    const change = MODIFIERS.get(modifier);
    const value = change && this.#variable(argument);
    if (!value || value.some(isUnfilled)) return value;
    const [only, ...more] = value.map(expressionOf);
    return [change(typeof only === 'object' && more.length === 0 ? only : text(only ?? '', ...more))];
  }
}

/** A value of the run is counted as this many characters, since each becomes an expression of its own. */
const WEIGHT_OF_VALUE = 16 * 1024;

function withinLimit(name: string, parts: Filling[]): Filling[] {
  const joined: Filling[] = [];
  for (const part of parts)
    joined.push(typeof part === 'string' && typeof joined.at(-1) === 'string' ? joined.pop() + part : part);
  const size = joined.reduce((sum, part) => sum + (typeof part === 'string' ? part.length : WEIGHT_OF_VALUE), 0);
  if (size > LIMITS.templateCharacters)
    mistake(`\`${name}\` is too long when its placeholders are filled`, 'let it use other variables less often');
  return joined;
}
