import type { Expr, Program } from '../../program/index.ts';
import { allExpressions, keyOf, stepsIn } from '../../program/walk.ts';
import type { ExpectedExpression, Reads, ValueOrigin } from './contracts.ts';

/** Past this many steps back from a read, its value counts as computed. */
const MOST_STEPS = 256;

/**
 * YAML's `True` is a boolean that keeps its spelling where it is used as text. A run holds plain booleans, so each
 * such use is rewritten in place, as `x === true ? "True" : x`.
 */
export function keepBooleanSpellings(program: Program, sites: ExpectedExpression[], reads: Reads): void {
  const all = allExpressions(program);
  if (!all.some((expr) => expr.kind === 'literal' && typeof expr.value === 'boolean' && expr.spelling)) return;
  const uses = new Set([
    ...sites.filter(wantsText).map(({ expr }) => expr),
    ...all.flatMap((expr) => (expr.kind === 'text' ? expr.parts : expr.kind === 'filled' ? expr.value : [])),
    ...stepsIn(...program.entries).flatMap(({ body }) =>
      body.action === 'print' ? body.text : body.action === 'write' && 'content' in body ? body.content : [],
    ),
  ]);
  const found = [...uses]
    .filter(({ kind }) => kind !== 'literal')
    .map((use) => ({ use, written: writtenValues(use, reads) }));
  for (const { use, written } of found) for (const value of [true, false]) respell(use, value, written);
}

const wantsText = ({ expected }: ExpectedExpression): boolean =>
  typeof expected === 'string' ? expected === 'text' || expected === 'words' : expected.type === 'string';

function respell(use: Expr, value: boolean, written: Expr[]): void {
  const [spelling, ...others] = new Set(
    written.flatMap((expr) => (expr.kind === 'literal' && expr.value === value ? [expr.spelling] : [])),
  );
  if (!spelling || others.length > 0) return;
  const { at, secret } = use;
  const plain = { ...use };
  const test: Expr = { kind: 'binary', operator: '===', left: plain, right: { kind: 'literal', value }, at };
  for (const key of Object.keys(use)) Reflect.deleteProperty(use, key);
  Object.assign(use, { kind: 'conditional', test, yes: { kind: 'literal', value: spelling }, no: plain, at, secret });
}

/** The literals that a value may be; none if it may also be anything else. */
function writtenValues(use: Expr, reads: Reads): Expr[] {
  let steps = 0;
  const follow = (expr: Expr): Expr[] => {
    if (++steps > MOST_STEPS) return [expr];
    const origins = reads.get(expr)?.origins;
    if (origins) return origins.flatMap((origin) => from(origin) ?? expr);
    if (expr.kind !== 'member') return [expr];
    return follow(expr.object).flatMap((whole) => {
      const part = partOf(whole, keyOf(expr));
      return part ? follow(part) : expr;
    });
  };
  const from = (origin: ValueOrigin): Expr[] | undefined => {
    if (origin.from === 'value') return follow(origin.expr);
    if (origin.from !== 'item' || origin.half === 0) return undefined;
    return follow(origin.of).flatMap((whole) => itemsOf(whole, origin.half)?.flatMap(follow) ?? origin.of);
  };
  const values = follow(use);
  return values.every(({ kind }) => kind === 'literal') ? values : [];
}

function partOf(whole: Expr, key: string | undefined): Expr | undefined {
  if (whole.kind === 'list')
    return whole.items.some(({ kind }) => kind === 'spread') ? undefined : whole.items[Number(key)];
  if (whole.kind !== 'table' || key === undefined) return undefined;
  return whole.entries.findLast((entry) => entry.key?.kind !== 'literal' || entry.key.value === key)?.value;
}

function itemsOf(whole: Expr, half: number | undefined): Expr[] | undefined {
  if (half) return whole.kind === 'table' ? whole.entries.map(({ value }) => value) : undefined;
  return whole.kind === 'list' ? whole.items : undefined;
}
