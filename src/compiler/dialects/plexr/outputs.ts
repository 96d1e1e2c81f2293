import { makeScalar } from '../../../files/documents/build.ts';
import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import type { Expr } from '../../../program/index.ts';
import { draftOf, valueIn } from '../go-template/document.ts';
import { firstGroup } from '../go-template/functions/patterns.ts';
import { orRefuse } from '../go-template/scope.ts';
import { orNull } from '../go-template/values/combine.ts';
import { asList, asText } from '../go-template/values/convert.ts';
import { field } from '../go-template/values/term.ts';
import { binary, withParameter } from '../go-template/values/trees.ts';
import { constant, type GoValue, MISSING, typed, withShape } from '../go-template/values/value.ts';
import { arrow, call, list, member, method, parameter } from '../kit/expr.ts';
import { unsupported } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import type { Draft, DraftTable } from '../kit/native.ts';
import type { PlanLocals, PlexrPlan } from './plan.ts';

const KEYS = ['name', 'from', 'value', 'as_array', 'json_parse', 'json_path', 'regex', 'transform'] as const;
type PlanOutput = Fields<(typeof KEYS)[number]>;

export const readOutputs = (nodes: Node[], plan: PlexrPlan): PlanOutput[] =>
  nodes.map((node) => new Fields(node, 'an output', KEYS, plan.context.diagnostics));

export function linesOf(text: GoValue): GoValue {
  const isFilled = withParameter('_line', (line) => binary(line, '!==', ''));
  return typed.texts(method(method(asText(text), 'split', '\n'), 'filter', isFilled));
}

/** A native `capture`, if the outputs need no more than that. */
export function asCapture([output, other]: PlanOutput[], plan: PlexrPlan): DraftTable | undefined {
  const name = output?.scalar('name');
  if (!output || !name || other || (output.scalar('from')?.text ?? 'stdout') !== 'stdout') return undefined;
  if ((['value', 'json_path', 'regex', 'transform'] as const).some((key) => output.get(key))) return undefined;
  const as = output.flag('json_parse') ? 'json' : output.flag('as_array') ? 'lines' : undefined;
  plan.assign(name.text, as === 'lines' ? { kind: 'list', item: { kind: 'text' } } : { kind: as ? 'any' : 'text' });
  return { name, as };
}

/** One `set`. `record` is that of the command whose result is read, if there is one. */
export function setOutputs(
  outputs: PlanOutput[],
  record: Expr | undefined,
  plan: PlexrPlan,
  locals: PlanLocals,
  hasFailed = false,
): DraftTable[] {
  const set = new Map<string, Draft>();
  for (const output of outputs) {
    const name = output.required('name');
    const value =
      orRefuse(plan.scope(), output.table.span, () => valueOfOutput(output, record, plan, locals, hasFailed)) ??
      MISSING;
    if (!name) continue;
    set.set(name.text, draftOf(value, output.table.span));
    plan.assign(name.text, value);
  }
  return set.size > 0 ? [{ set }] : [];
}

function valueOfOutput(
  output: PlanOutput,
  record: Expr | undefined,
  plan: PlexrPlan,
  locals: PlanLocals,
  hasFailed: boolean,
): GoValue {
  const [written, pattern, path, transform] = [
    output.get('value'),
    output.scalar('regex'),
    output.scalar('json_path'),
    output.scalar('transform'),
  ];
  let value = written
    ? valueIn(written, plan.scope(locals))
    : source(output.scalar('from') ?? makeScalar('stdout', output.table.span), record, hasFailed);
  if (pattern) value = firstGroup(constant(pattern.text), value);
  // A command that failed may have printed nothing.
  if (path || output.flag('json_parse'))
    value = hasFailed
      ? typed.maybe(call('parseYaml', asText(value), null))
      : typed.any(call('parseJson', asText(value)));
  if (path) value = atPath(value, path);
  if (output.flag('as_array') && value.kind === 'text') value = linesOf(value);
  return transform ? valueIn(transform, plan.scope(locals, value)) : value;
}

function source({ text, span }: ScalarNode, record: Expr | undefined, maybe: boolean): GoValue {
  if (!['stdout', 'stderr', 'exit_code'].includes(text))
    unsupported(`output from \`${text}\``, 'take it from stdout, stderr or exit_code, or give a `value`', span);
  if (record === undefined)
    unsupported(
      `output from \`${text}\` of a step that has no command`,
      'move the output to the step that runs the command',
      span,
    );
  return withShape({ kind: text === 'exit_code' ? 'number' : 'text', maybe }, member(record, text));
}

const SEGMENT = /\.?([\w-]+)|\[(\d+)\]|\[['"]([^'"]*)['"]\]|\[\*\]|\.\*/y;

/** JSONPath's fields, indexes and `[*]`. */
function atPath(value: GoValue, path: ScalarNode, start = Number(path.text.startsWith('$'))): GoValue {
  if (start >= path.text.length) return value;
  SEGMENT.lastIndex = start;
  const [written, ...keys] =
    SEGMENT.exec(path.text) ??
    unsupported('`json_path` with filters, slices or `..`', 'pipe the output of the command through jq', path.span);
  const [key, end] = [keys.find((each) => each !== undefined), start + written.length];
  if (key !== undefined) return atPath(field(value, key), path, end);
  const each = atPath(typed.any(parameter('_each')), path, end);
  const isPresent = withParameter('_found', (found) => binary(found, '!==', null));
  const found = each.kind === 'list' ? each : method(list([orNull(each)]), 'filter', isPresent);
  return typed.list(method(asList(value), 'flatMap', arrow(['_each'], found)));
}
