import type { Expr, Step, Stream } from '../../../../program/index.ts';
import { allExpressions, keyOf } from '../../../../program/walk.ts';
import type { Reading } from '../names/lookup.ts';
import type { FlowPlace } from '../state/place.ts';
import type { ExpressionFindings, ExpressionUse } from './findings.ts';

/** Notes in `requires` the steps that this read cannot do without. */
export function noteDependence(
  name: string,
  reading: Reading,
  guarded: boolean,
  place: FlowPlace,
  findings: ExpressionFindings,
): void {
  const setters = reading.sources.flatMap(({ write }) => (write.assumedFor ? [] : (write.step ?? [])));
  if (guarded) findings.tested.push(...setters);
  const { step } = place;
  if (guarded || !step || reading.sources.some(({ write }) => !write.step)) return;
  const needed = setters.filter(
    (setter) => setter !== step && !findings.tested.includes(setter) && !place.tested.includes(setter),
  );
  if (needed.length === 0) return;
  const earlier = step.requires?.find((requirement) => requirement.name === name);
  const from = [...new Set([...(earlier?.from ?? []), ...needed.map(({ id }) => id)])];
  if (earlier) earlier.from = from;
  else step.requires = [...(step.requires ?? []), { name, from }];
}

const STREAM_FIELDS: Record<Stream, string[]> = { stdout: ['stdout', 'body', 'json'], stderr: ['stderr'] };

/** Notes in `keeps` the streams that this use of a step's record may reach; without a use, both. */
export function keepStreams(step: Step, use?: ExpressionUse): void {
  const fields = use && fieldsReached(use);
  const kept = (['stdout', 'stderr'] as const).filter(
    (stream) => step.keeps?.includes(stream) || STREAM_FIELDS[stream].some((field) => fields?.includes(field) ?? true),
  );
  if (kept.length > 0) step.keeps = kept;
}

/** Methods that give back none of the list's own items. */
const CONSUMING = new Set(['map', 'flatMap', 'some', 'every', 'findIndex', 'findLastIndex']);
const SELECTING = new Set(['filter', 'find', 'findLast', 'at', 'slice']);

/** The fields taken from a record or a list of records; undefined when it goes somewhere whole. */
function fieldsReached({ by }: ExpressionUse): string[] | undefined {
  if (!by) return undefined;
  const { expr, use } = by;
  if (expr.kind === 'member') {
    const key = keyOf(expr);
    if (key === undefined) return undefined;
    return key === 'results' || /^\d+$/.test(key) ? fieldsReached(use) : [key];
  }
  if (!CONSUMING.has(expr.name) && !SELECTING.has(expr.name)) return undefined;
  const parts = [...expr.args.map(fieldsOfParameter), CONSUMING.has(expr.name) ? [] : fieldsReached(use)];
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

function fieldsOfParameter(argument: Expr): string[] | undefined {
  if (argument.kind !== 'arrow') return [];
  const isItem = (expr: Expr): boolean => expr.kind === 'parameter' && expr.name === argument.parameters[0];
  const parts = allExpressions(argument.body);
  const keys = parts.flatMap((part) => (part.kind === 'member' && isItem(part.object) ? (keyOf(part) ?? []) : []));
  const onlyFields = keys.length === parts.filter(isItem).length && argument.parameters.length < 3;
  return onlyFields && !keys.includes('results') ? keys : undefined;
}
