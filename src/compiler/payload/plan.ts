import type { SourcePath } from '../../files/source.ts';
import type { Expr, LocalPath, Program, Span, Step } from '../../program/index.ts';
import { sourceOf } from '../../program/source-of.ts';
import { allExpressions, stepsIn } from '../../program/walk.ts';
import { RunError } from '../../values/errors.ts';
import { toText } from '../../values/text.ts';
import type { Value } from '../../values/value.ts';
import { NOWHERE } from '../diagnostics/nowhere.ts';
import { fold, type Scope } from './fold.ts';
import { mayChange, writtenBy } from './makers.ts';
import { rootScope } from './scopes.ts';
import { type ActionSite, sitesOf } from './sites.ts';
import { inEveryWorld, NotKnown, type World } from './worlds.ts';

/** A local path that a program names, and all that can be said of it without looking at the disk. */
export interface Wanted {
  role: 'upload' | 'script' | 'embed';
  written: LocalPath;
  at: Span;
  embed?: boolean;
  /** Every value that is known when building. */
  known: { source: SourcePath; exclude: string[]; maker?: Step }[];
  /** Why it may have other values. */
  unknown?: string;
  isCertain: boolean;
  /** A condition around it asks whether a file exists. */
  isGuarded: boolean;
}

/** The top-level `embed` first, then each step's source. */
export function planPayload(program: Program): Wanted[] {
  const root = rootScope(program);
  const embeds = program.embed.map((written): Wanted => {
    const values = valuesOf(written, [], { scope: root, conditions: [] });
    const at = written.path.at ?? NOWHERE;
    return { role: 'embed', written, at, embed: true, isCertain: true, isGuarded: false, ...values };
  });
  const entries = program.entries.filter((entry) => stepsIn(entry).some(sourceOf));
  return [...embeds, ...entries.flatMap((entry) => wantedBy(sitesOf(entry, program)))];
}

function wantedBy(sites: ActionSite[]): Wanted[] {
  const makerOf = makerFinder(sites);
  return sites.flatMap((site): Wanted[] => {
    const { step, conditions, isCertain } = site;
    const written = sourceOf(step);
    if (!written) return [];
    const upload = step.body.action === 'sftp_copy' ? step.body : undefined;
    const { known, unknown } = valuesOf(written, upload?.exclude ?? [], site);
    const isGuarded = allExpressions(conditions.map(({ test }) => test)).some(
      (expr) => expr.kind === 'call' && expr.name === 'exists',
    );
    const facts = { written, at: written.path.at ?? step.at, embed: upload?.embed, unknown, isCertain, isGuarded };
    const made = known.map((value) => ({ ...value, maker: makerOf(site, value.source.path) }));
    return [{ role: upload ? 'upload' : 'script', known: made, ...facts }];
  });
}

/** Finds the first step that may run before a site and write to a path. */
export function makerFinder(sites: ActionSite[]): (site: ActionSite, path: string) => Step | undefined {
  const writers = sites
    .map(({ step }, index) => ({ step, index, paths: writtenBy(step) }))
    .filter(({ paths }) => paths.length > 0);
  return ({ after, step }, path) =>
    writers.find(
      (writer) => writer.index < after && writer.step !== step && writer.paths.some((each) => mayChange(each, path)),
    )?.step;
}

function valuesOf(
  { path, base }: LocalPath,
  excludes: Expr[],
  { scope, conditions }: Pick<ActionSite, 'scope' | 'conditions'>,
): Pick<Wanted, 'known' | 'unknown'> {
  const results = inEveryWorld((world) => {
    if (conditions.some(({ test, scope, wanted }) => ifKnown(test, scope, world) === !wanted)) return undefined;
    const exclude = excludes.flatMap((pattern) => ifKnown(pattern, scope, world) ?? []).map(String);
    try {
      return { source: { path: toText(fold(path, scope, world)), base }, exclude };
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

function ifKnown(expr: Expr, scope: Scope, world: World): Value {
  try {
    return fold(expr, scope, world);
  } catch (error) {
    if (error instanceof NotKnown || error instanceof RunError) return undefined;
    throw error;
  }
}
