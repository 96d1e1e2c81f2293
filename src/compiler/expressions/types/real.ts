import { editedFiles } from '../../../files/documents/editor.ts';
import type { Expr, ExprOf, Type } from '../../../program/index.ts';
import { UNKNOWN } from '../../../program/type.ts';
import { describe } from '../../../values/describe.ts';
import { misplacedMethod, wrongArguments } from '../../diagnostics/catalogue/expressions.ts';
import { FUNCTION_SIGNATURES, METHOD_SIGNATURES } from '../language/signatures.ts';
import { ResultMemory } from '../memory.ts';
import type { Batch } from './batch.ts';
import { type Complaint, runChecker, type Verdict } from './checker.ts';
import type { Judge } from './judge.ts';
import { isNumber, nameOf } from './types.ts';

/** Types the batch with TypeScript's checker, and words its complaints for an operator. */
export function typeRealExpressions(batch: Batch, judge: Judge): void {
  const verdicts = verdictsOn(batch);
  for (const { name, nodes } of batch.units.values()) {
    for (const [position, node] of nodes.entries()) {
      node.type = batch.plain.of(node) ?? verdicts.get(name)?.types[position] ?? UNKNOWN;
    }
  }
  for (const [root, { name, nodes }] of batch.units) {
    for (const fault of verdicts.get(name)?.faults ?? []) complain(fault, nodes, judge.within(root));
  }
}

const kept = new ResultMemory<Verdict>(10_000);

/**
 * By the name of each unit. In an editor, the checker gets only those that it has not seen. Elsewhere it gets all, since
 * the order of a merged table's fields depends on the other units, and a Program must be the same in every process.
 */
function verdictsOn(batch: Batch): Map<string, Verdict | undefined> {
  const names = [...batch.units.values()].map(({ name }) => name);
  if (!editedFiles()) return runChecker(batch.source(names));
  const verdicts = new Map(names.map((name) => [name, kept.get(name)]));
  const unseen = names.filter((name) => !verdicts.get(name));
  if (unseen.length === 0) return verdicts;
  for (const [name, verdict] of runChecker(batch.source(unseen))) {
    verdicts.set(name, verdict);
    kept.set(name, verdict);
  }
  return verdicts;
}

type CallOrMethod = ExprOf<'call' | 'method'>;

function complain(fault: Complaint, nodes: Expr[], judge: Judge): void {
  const node = nodes[fault.node] as Expr;
  if (fault.about === 'method' && node.kind === 'method') {
    const found = node.object.type ?? UNKNOWN;
    judge.report(misplacedMethod(describe(node.object), nameOf(found), node.name, methodHelp(node, found)), node);
    return;
  }
  const isCall = (expr: Expr): expr is CallOrMethod => expr.kind === 'call' || expr.kind === 'method';
  if (fault.about === 'argument' && node.kind !== 'arrow' && !judge.need(node, needOf(fault.wanted))) return;
  const call = fault.about === 'argument' ? nodes.filter(isCall).find(({ args }) => args.includes(node)) : node;
  if (call && isCall(call)) judge.report(wrongArguments(call.name, usage(call)), call);
}

function needOf(wanted: Type): Parameters<Judge['need']>[1] {
  if (wanted.is === 'list') return isNumber(wanted.items) ? 'numbers' : 'list';
  return isNumber(wanted) ? 'numeric' : wanted.is === 'table' ? 'table' : 'text';
}

function methodHelp({ object, name }: ExprOf<'method'>, found: Type): string {
  const source = describe(object);
  const { String: ofText, Array: ofList, Number: ofNumber } = METHOD_SIGNATURES;
  if (found.is === 'table')
    return `take its \`Object.keys(${source})\`, \`Object.values(…)\` or \`Object.entries(…)\` first`;
  if (ofList.has(name) && found.is === 'string')
    return 'capture it with `as = "lines"` or `as = "json"`, or `split` it first';
  if (ofText.has(name) && found.is === 'list')
    return `apply it to each item: \`${source}.map(item => item.${name}(…))\``;
  if (ofText.has(name)) return `make it text first: \`String(${source})\``;
  if (ofNumber.has(name)) return `make it a number first: \`Number(${source})\``;
  return `\`${name}\` is a method of ${ofList.has(name) ? 'lists' : 'regular expressions'}`;
}

/** A signature without its types, such as `padStart(length, filler?)`. */
function usage(call: CallOrMethod): string {
  const { String: ofText, Array: ofList, Number: ofNumber, RegExp: ofRegex } = METHOD_SIGNATURES;
  const owners =
    call.kind === 'call'
      ? [FUNCTION_SIGNATURES]
      : [call.object.type?.is === 'list' ? ofList : ofText, ofNumber, ofRegex];
  const signature = owners.find((owner) => owner.has(call.name))?.get(call.name) ?? '';
  const names = signature.replace(/: \(.*?\) =>/, ':').match(/[.\w]+\??(?=:)/g) ?? [];
  return `\`${call.name}(${names.join(', ').replace(/callback\??/, 'item => …')})\``;
}
