import { makeList, makeScalar, makeTable, makeVerbatim, setField } from '../../files/documents/build.ts';
import { entriesOf, type Node } from '../../files/documents/node.ts';
import { checkParts } from '../../jinja/check.ts';
import { evaluateAlone, renderAlone } from '../../jinja/render.ts';
import type { JinjaVariables } from '../../jinja/run/scope.ts';
import type { JinjaPart } from '../../jinja/syntax/tree.ts';
import { fromNative } from '../../jinja/values/native.ts';
import { str } from '../../jinja/values/print.ts';
import { Dict, type JinjaValue, numberIn } from '../../jinja/values/value.ts';
import type { Span } from '../../program/index.ts';
import { Numeral } from '../../values/value.ts';

/** Works out Jinja that is more than references. One `{{ }}` alone keeps its value's type. */
export function computedValue(parts: JinjaPart[], variables: JinjaVariables, span: Span): Node {
  const [only] = parts;
  checkParts(parts);
  const isOneValue = parts.length === 1 && only?.is === 'output';
  return nodeOf(isOneValue ? evaluateAlone(only.value, variables) : renderAlone(parts, variables), span);
}

export function jinjaValueOf(node: Node): JinjaValue {
  if (node.kind === 'list') return node.items.map(jinjaValueOf);
  if (node.kind === 'scalar')
    return fromNative(typeof node.value === 'number' ? new Numeral(node.value, node.text) : node.value);
  return new Dict(
    entriesOf(node).map((entry) => [entry.key, jinjaValueOf(entry.node)]),
    true,
  );
}

function nodeOf(value: JinjaValue, span: Span): Node {
  if (value === null || typeof value === 'boolean') return makeScalar(value, span);
  if (Array.isArray(value))
    return makeList(
      value.map((item) => nodeOf(item, span)),
      span,
    );
  if (value instanceof Dict) {
    const table = makeTable(span);
    for (const [key, item] of value.entries()) setField(table, str(key), nodeOf(item, span));
    return table;
  }
  const number = numberIn(value);
  return number === undefined ? makeVerbatim(str(value), span) : makeScalar(Number(number), span, str(value));
}
