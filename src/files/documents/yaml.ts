import { type Alias, isAlias, isMap, isScalar, type ParsedNode, type Scalar, type YAMLMap } from 'yaml';
import type { Span } from '../../program/index.ts';
import { exactNumber, makeList, makeScalar, makeTable, setField } from './build.ts';
import type { FaultLog } from './faults.ts';
import { FatalFault, tooDeep } from './faults.ts';
import { QUOTE_IT } from './hints.ts';
import { DOCUMENT_LIMITS } from './limits.ts';
import { locator } from './locate.ts';
import { duplicateKey, pastLimit, syntaxError } from './messages.ts';
import { entriesOf, type Node, type ScalarNode, scalarsWithin, type TableNode } from './node.ts';
import type { SourceText } from './source.ts';
import { parseYaml } from './yaml-syntax.ts';
import type { YamlVariant } from './yaml-variant.ts';

interface YamlReading extends YamlVariant {
  source: SourceText;
  log: FaultLog;
  /** An anchor has no node while its own value is being read. */
  anchors: Map<string, Node | undefined>;
  /** What aliases have added so far. */
  added: { values: number; text: number };
}

const STANDARD_TAG = /^tag:yaml\.org,2002:(str|int|float|bool|null|map|seq|merge|timestamp)$/;

const invalid = (reason: string, help: string, at: Span): FatalFault =>
  new FatalFault(syntaxError('YAML', reason, help), at);

export function readYaml(source: SourceText, log: FaultLog, variant: YamlVariant): Node {
  const contents = parseYaml(source);
  if (!contents) return makeTable(source.span(0));
  return convert({ ...variant, source, log, anchors: new Map(), added: { values: 0, text: 0 } }, contents, 0);
}

function convert(reading: YamlReading, written: ParsedNode, depth: number): Node {
  const span = reading.source.span(written.range[0], written.range[1]);
  if (isAlias(written)) return expand(reading, written, span, depth);
  if (depth > DOCUMENT_LIMITS.nesting) throw tooDeep(span);
  checkTag(reading, written);
  if (written.anchor) reading.anchors.set(written.anchor, undefined);
  let node: Node;
  if (isScalar(written)) node = convertScalar(reading, written, span);
  else if (isMap(written)) node = convertMap(reading, written, span, depth);
  else {
    const items = written.items.map((item) => convert(reading, item, depth + 1));
    node = makeList(items, span);
  }
  if (written.tag && reading.tags.includes(written.tag))
    for (const scalar of scalarsWithin(node)) scalar.tag ??= written.tag;
  if (node.kind !== 'scalar' && 'flow' in written && written.flow) node.isInBrackets = true;
  if (written.anchor) reading.anchors.set(written.anchor, node);
  return node;
}

/** Taken as a tag, the `!` of `! grep x` or `!ready` would vanish and turn the meaning round. */
function checkTag({ source, tags }: YamlReading, { tag, range }: ParsedNode): void {
  if (!tag || STANDARD_TAG.test(tag) || tags.includes(tag)) return;
  const at = source.span(source.text.lastIndexOf('!', range[0] - 1));
  throw invalid('a value that starts with ! is read as a tag', QUOTE_IT, at);
}

function convertScalar({ source, plain = plainScalar }: YamlReading, written: Scalar.Parsed, span: Span): ScalarNode {
  const text = written.source;
  const standard = STANDARD_TAG.exec(written.tag ?? '')?.[1];
  const isTyped = written.tag ? standard !== undefined && standard !== 'str' : written.type === 'PLAIN';
  const node = isTyped ? plain(text, span) : makeScalar(text, span);
  const [start, end] = written.range;
  if (written.type === 'PLAIN') node.locate = locator(source, text, start, end, 'none');
  else if (written.type === 'QUOTE_SINGLE') node.locate = locator(source, text, start + 1, end - 1, 'doubled');
  else if (written.type === 'QUOTE_DOUBLE') node.locate = locator(source, text, start + 1, end - 1, 'backslash');
  else node.locate = locator(source, text, source.text.indexOf('\n', start) + 1 || end, end, 'none');
  return node;
}

const plainScalar = (text: string, span: Span): ScalarNode => makeScalar(typed(text), span, text);

function typed(spelling: string): ScalarNode['value'] {
  if (/^(?:~|null|Null|NULL|)$/.test(spelling)) return null;
  if (/^(?:true|True|TRUE|false|False|FALSE)$/.test(spelling)) return /^t/i.test(spelling);
  return exactNumber(spelling) ?? spelling;
}

function convertMap(reading: YamlReading, written: YAMLMap.Parsed, span: Span, depth: number): TableNode {
  const table = makeTable(span);
  const own = new Map<string, Span>();
  for (const pair of written.items) {
    const key = convert(reading, pair.key, depth + 1);
    if (key.kind !== 'scalar') {
      throw invalid('a key must be text', `a value that starts with { is a table to YAML: ${QUOTE_IT}`, span);
    }
    const value = pair.value ? convert(reading, pair.value, depth + 1) : makeScalar(null, key.span, '');
    const first = own.get(key.text);
    if (key.text === '<<' && isScalar(pair.key) && pair.key.type === 'PLAIN') mergeInto(table, value, key.span);
    else if (first && !reading.replacedKey)
      reading.log.report(duplicateKey(key.text), key.span, [{ message: 'first here', at: first }]);
    else {
      if (first && reading.replacedKey) reading.log.report(reading.replacedKey(key.text), first);
      own.set(key.text, key.span);
      setField(table, key.text, value.span.length === 0 ? { ...value, span: key.span } : value, key.span);
    }
  }
  return table;
}

/** A table's own keys win wherever they stand, and of several merged tables the first does. */
function mergeInto(table: TableNode, merged: Node, at: Span): void {
  for (const other of merged.kind === 'list' ? merged.items : [merged]) {
    if (other.kind !== 'table') throw invalid('only tables can be merged', 'write <<: *name, or <<: [*a, *b]', at);
    for (const { key, keySpan, node } of entriesOf(other))
      if (!table.keys.has(key)) setField(table, key, node, keySpan);
  }
}

/** Each alias gets a copy, since later phases rewrite and prune a node by the place that it has. */
function expand(reading: YamlReading, { source: name }: Alias, at: Span, depth: number): Node {
  const anchored = reading.anchors.get(name);
  if (anchored) return copy(reading, anchored, at, depth);
  if (reading.anchors.has(name)) throw invalid('an alias is inside its own anchor', 'a value cannot hold itself', at);
  throw invalid('this alias has no anchor', `write the &anchor above it or, if it is text, ${QUOTE_IT}`, at);
}

function copy(reading: YamlReading, node: Node, at: Span, depth: number): Node {
  if (depth > DOCUMENT_LIMITS.nesting) throw tooDeep(at);
  count(reading, node.kind === 'scalar' ? node.text : '', at);
  if (node.kind === 'scalar') return node;
  if (node.kind === 'list') return { ...node, items: node.items.map((item) => copy(reading, item, at, depth + 1)) };
  const table = makeTable(node.span);
  for (const entry of entriesOf(node)) {
    count(reading, entry.key, at);
    setField(table, entry.key, copy(reading, entry.node, at, depth + 1), entry.keySpan);
  }
  return table;
}

function count({ added }: YamlReading, text: string, at: Span): void {
  const past = (limit: number, unit: string): FatalFault =>
    new FatalFault(pastLimit('what aliases add', limit, unit, 'use a sequence or a variable for what repeats'), at);
  added.text += text.length;
  if (++added.values > DOCUMENT_LIMITS.aliasValues) throw past(DOCUMENT_LIMITS.aliasValues, 'keys and values');
  if (added.text > DOCUMENT_LIMITS.aliasText) throw past(DOCUMENT_LIMITS.aliasText, 'characters');
}
