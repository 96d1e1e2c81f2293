import { hostname } from 'node:os';
import type { SourcePath } from '../../files/source.ts';
import type { Binding, BuiltinName, Expr, LocalPath } from '../../program/index.ts';
import { readsFiles } from '../../program/settled.ts';
import { UnknownValue, type ValueContext } from '../../values/context.ts';
import { describe } from '../../values/describe.ts';
import { evaluate } from '../../values/evaluate.ts';
import { asCondition } from '../../values/operators.ts';
import { toText } from '../../values/text.ts';
import type { Value } from '../../values/value.ts';
import type { Environment } from '../env/environment.ts';
import type { TemplateFiller } from './action-context.ts';
import { builtinKey, type Frame } from './frame.ts';
import { recordKey } from './scope.ts';

const SYSTEM_NAMES: Record<string, string> = { darwin: 'macos', win32: 'windows' };

export function valuesOf(frame: Frame): ValueContext {
  const { options } = frame.run;
  return {
    variable(name) {
      const value = frame.scope.get(name);
      if (value === undefined && frame.host?.isUnknown) throw new UnknownValue(name);
      return value;
    },
    builtin: (name) => builtin(name, frame),
    env: (name) => frame.env.get(name, options.env),
    envNames: () => Object.keys({ ...options.env, ...Object.fromEntries(frame.env.snapshot()) }),
    step: (name) => frame.scope.get(recordKey(name)) ?? { status: 'skipped', changed: false, outputs: {} },
    fact: (name) => frame.run.facts?.read(name, frame),
    hosts: (selector) => frame.run.inventory.describe(selector),
    cwd: options.cwd,
    generate: (call, make) => generate(call, frame, make),
  };
}

function generate(call: Expr, frame: Frame, make: () => Value): Value {
  const { run } = frame;
  const generator = { call, position: frame, count: run.countCall(call, frame) };
  const earlier = run.earlierRun?.generatedValue(generator);
  if (earlier !== undefined) return earlier;
  const value = make();
  for (const observer of run.observers) observer.valueGenerated?.(generator, value);
  return value;
}

function builtin(name: BuiltinName, frame: Frame): Value {
  const { inventory, options } = frame.run;
  if (name === 'args') return options.args ?? [];
  if (name === 'hostname') return hostname();
  if (name === 'os') return SYSTEM_NAMES[process.platform] ?? process.platform;
  if (name === 'facts') return frame.run.facts?.readAll(frame);
  if (name === 'host') return (frame.host ?? inventory.defaultHost).facts();
  if (name === 'username') return (frame.host ?? inventory.defaultHost).username();
  return frame.scope.get(builtinKey(name));
}

export function valueIn(frame: Frame, expr: Expr): Value {
  const { hasUnmadeChanges, earlierRun, observers } = frame.run;
  // An action that was passed over might have made or changed the file.
  if (hasUnmadeChanges && readsFiles(expr)) throw new UnknownValue(describe(expr));
  const evaluateNow = (): Value => evaluate(expr, valuesOf(frame));
  try {
    const earlier = earlierRun?.evaluatedValue(expr, frame, evaluateNow);
    if (earlier) return earlier.value;
    const value = evaluateNow();
    for (const observer of observers) observer.valueEvaluated?.(expr, frame, value);
    return value;
  } catch (error) {
    const isFault = error instanceof UnknownValue && !toleratesUnknown(frame);
    throw (isFault && earlierRun?.missingValue(error.variable)) || error;
  }
}

/** A step that is only replayed can do without a value that the earlier run did not store. */
export const toleratesUnknown = ({ run, replayed }: Frame): boolean =>
  run.performer.allowsUnknownValues || replayed !== undefined;

export const showUnknown = (name: string): string => `<unknown: ${name}>`;

export const showsUnknown = (text: string | undefined): boolean => text?.includes('<unknown: ') === true;

/** The value, or what it depends on that is unknown. */
export function knownValueIn(frame: Frame, expr: Expr): Value | UnknownValue {
  try {
    return valueIn(frame, expr);
  } catch (error) {
    if (error instanceof UnknownValue) return error;
    throw error;
  }
}

export function textIn(frame: Frame, expr: Expr): string {
  const value = knownValueIn(frame, expr);
  if (!(value instanceof UnknownValue)) return typeof value === 'string' ? value : toText(value, expr);
  return expr.kind === 'text' ? expr.parts.map((part) => textIn(frame, part)).join('') : showUnknown(value.variable);
}

/** What is unknown counts as true, which ends the loop or the retries. */
export function holds(frame: Frame, condition: Expr): boolean {
  const value = knownValueIn(frame, condition);
  return value instanceof UnknownValue || asCondition(value, condition);
}

/** An option such as a count or a duration; undefined when it is absent or unknown. */
export function optionIn<T>(
  frame: Frame,
  expr: Expr | undefined,
  convert: (value: Value, what: string) => T,
  what: string,
): T | undefined {
  if (!expr) return undefined;
  const value = knownValueIn(frame, expr);
  return value instanceof UnknownValue ? undefined : convert(value, what);
}

export function sourcePathIn(frame: Frame, written: LocalPath): SourcePath {
  const source = { ...written, path: textIn(frame, written.path) };
  frame.run.options.onSource?.(source);
  return source;
}

export const fillerOf = (frame: Frame): TemplateFiller => ({
  value: (expr) => valueIn(frame, expr),
  text: (expr) => textIn(frame, expr),
  sourcePath: (path) => sourcePathIn(frame, path),
});

/** Declares them in the frame's own scope, each seeing those before it. */
export function declareAll(frame: Frame, bindings: Binding[]): void {
  for (const { name, value } of bindings) {
    const known = knownValueIn(frame, value);
    frame.scope.declare(name, known instanceof UnknownValue ? new UnknownValue(name) : known);
  }
}

export function withVariables(frame: Frame, bindings: Binding[] | undefined): Frame {
  if (!bindings?.length) return frame;
  const inner = { ...frame, scope: frame.scope.inner() };
  declareAll(inner, bindings);
  return inner;
}

export function withEnv(frame: Frame, env: Environment, bindings: Binding[]): Frame {
  const inner = { ...frame, env };
  for (const { name, value } of bindings) env.set(name, frame.run.noteEnv(name, textIn(inner, value)));
  return inner;
}
