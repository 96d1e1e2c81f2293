import type { SourcePath } from '../../files/source.ts';
import { mayAffect, pathsWrittenBy } from '../../files/written-paths.ts';
import type { Expr, LocalPath, Program, Span, Step } from '../../program/index.ts';
import { isUpload, sourceOf } from '../../program/source-of.ts';
import { actionName, allExpressions, stepsIn } from '../../program/walk.ts';
import { RunError } from '../../values/errors.ts';
import { toText } from '../../values/text.ts';
import type { Value } from '../../values/value.ts';
import { NOWHERE } from '../diagnostics/nowhere.ts';
import { type ActionInContext, actionsOf } from './actions.ts';
import { type Combination, forEachCombination, NotKnown } from './combinations.ts';
import { fold, type StaticScope } from './fold.ts';
import { rootScope } from './scopes.ts';

/** A local path that a program names, and all that can be said of it without looking at the disk. */
export interface PlannedSource {
  role: 'upload' | 'script' | 'embed';
  written: LocalPath;
  at: Span;
  embed?: boolean;
  /** It is the `from` of a `package`. */
  isPackageFolder?: boolean;
  /** The `shell` of a script's step. */
  shell?: string;
  /** Each value that the path can have, as far as a build knows, with a step that may write to it first. */
  known: { source: SourcePath; exclude: string[]; earlierWriter?: Step }[];
  /** Why it may have other values. */
  unknown?: string;
  /** Its step is sure to run. */
  isCertain: boolean;
  /** A condition around it asks whether a file exists. */
  isGuarded: boolean;
}

/** The top-level `embed` first, then each step's source. */
export function planPayload(program: Program): PlannedSource[] {
  const root = rootScope(program);
  const embeds = program.embed.map((written): PlannedSource => {
    const values = valuesOf(written, [], { scope: root, conditions: [] });
    const at = written.path.at ?? NOWHERE;
    return { role: 'embed', written, at, embed: true, isCertain: true, isGuarded: false, ...values };
  });
  const entries = program.entries.filter((entry) => stepsIn(entry).some(sourceOf));
  return [...embeds, ...entries.flatMap((entry) => plannedSources(actionsOf(entry, program)))];
}

function plannedSources(actions: ActionInContext[]): PlannedSource[] {
  const earlierWriterOf = earlierWriterFinder(actions);
  return actions.flatMap((action): PlannedSource[] => {
    const { step, conditions, isCertain } = action;
    const written = sourceOf(step);
    if (!written) return [];
    const upload = isUpload(step.body) ? step.body : undefined;
    const { known, unknown } = valuesOf(written, upload?.exclude ?? [], action);
    const isGuarded = allExpressions(conditions.map(({ test }) => test)).some(
      (expr) => expr.kind === 'call' && expr.name === 'exists',
    );
    const facts = { written, at: written.path.at ?? step.at, embed: upload?.embed, unknown, isCertain, isGuarded };
    const values = known.map((value) => ({ ...value, earlierWriter: earlierWriterOf(action, value.source.path) }));
    const shell = 'shell' in step.body ? step.body.shell : undefined;
    const isPackageFolder = actionName(step.body) === 'package';
    return [{ role: upload ? 'upload' : 'script', isPackageFolder, shell, known: values, ...facts }];
  });
}

/** Finds the first step that may run before an action and write to a path. */
export function earlierWriterFinder(
  actions: ActionInContext[],
): (action: ActionInContext, path: string) => Step | undefined {
  const writers = actions
    .map(({ step }, index) => ({ step, index, paths: pathsWrittenBy(step) }))
    .filter(({ paths }) => paths.length > 0);
  return ({ precedingCount, step }, path) =>
    writers.find(
      (writer) =>
        writer.index < precedingCount && writer.step !== step && writer.paths.some((each) => mayAffect(each, path)),
    )?.step;
}

function valuesOf(
  { path, ...where }: LocalPath,
  excludes: Expr[],
  { scope, conditions }: Pick<ActionInContext, 'scope' | 'conditions'>,
): Pick<PlannedSource, 'known' | 'unknown'> {
  const results = forEachCombination((combination) => {
    if (isRuledOut(conditions, combination)) return undefined;
    const exclude = excludes.flatMap((pattern) => ifKnown(pattern, scope, combination) ?? []).map(String);
    try {
      return { source: { path: toText(fold(path, scope, combination)), ...where }, exclude };
    } catch (error) {
      throw error instanceof RunError ? new NotKnown('a value that may be missing') : error;
    }
  });
  const known = results.flatMap((result) => (result && !(result instanceof NotKnown) ? [result] : []));
  return {
    known: [...new Map(known.map((value) => [JSON.stringify(value), value])).values()],
    unknown: results.find((result) => result instanceof NotKnown)?.cause,
  };
}

export const isRuledOut = (conditions: ActionInContext['conditions'], combination: Combination): boolean =>
  conditions.some(({ test, scope, outcome }) => ifKnown(test, scope, combination) === !outcome);

function ifKnown(expr: Expr, scope: StaticScope, combination: Combination): Value {
  try {
    return fold(expr, scope, combination);
  } catch (error) {
    if (error instanceof NotKnown || error instanceof RunError) return undefined;
    throw error;
  }
}
