import { type ScalarNode, spanWithin } from '../../../files/documents/node.ts';
import type { Message } from '../../../values/message.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import { arrow, call, contains, list, member, method, parameter } from '../kit/expr.ts';
import type { Stretch } from '../kit/faults.ts';
import { unsupported, within } from '../kit/faults.ts';
import { evaluate, type TemplateFrame } from './evaluate.ts';
import { type GoControl, type GoTemplateNode, parseTemplate } from './parse.ts';
import type { GoTemplateScope } from './scope.ts';
import { choice, orElse, orNull } from './values/combine.ts';
import { asList, asNumber, asTable, asText, joined, lengthOf } from './values/convert.ts';
import { type GoShape, UNKNOWN } from './values/shape.ts';
import { type GoTerm, type ValueUse, wholeValue } from './values/term.ts';
import { binary, conditional, withParameter } from './values/trees.ts';
import { truthOf } from './values/truth.ts';
import { constant, type GoValue, typed, withShape } from './values/value.ts';

/** `data` is the value with its type, where `value` had to be made text. */
export type RenderedValue = Stretch & { value: GoValue; data?: GoValue };

/** An `if`, `with` or `range`. `join` makes the whole from the text of each branch. */
export type RenderedBlock = Stretch & {
  branches: [RenderedPiece[], RenderedPiece[]];
  join(body: GoValue, otherwise: GoValue): GoValue;
};

export type RenderedPiece = { text: string; start: number } | RenderedValue | RenderedBlock;

export function render(node: ScalarNode, scope: GoTemplateScope, guarded = false): RenderedPiece[] {
  const names = new Map<string, GoTerm>([
    ['.', scope.dot ?? scope.root],
    ['$', scope.root],
  ]);
  return renderAll(parseTemplate(node, scope.onBackticks), node, { scope, names, depth: 0 }, guarded);
}

/** `fill` gives the text for each value. */
export function textOf(pieces: RenderedPiece[], fill = (hole: RenderedValue): GoValue => hole.value): GoValue {
  const parts = pieces.map((piece) => {
    if ('text' in piece) return constant(piece.text);
    return 'value' in piece
      ? fill(piece)
      : piece.join(textOf(piece.branches[0], fill), textOf(piece.branches[1], fill));
  });
  return joined(parts);
}

function renderAll(trees: GoTemplateNode[], node: ScalarNode, frame: TemplateFrame, guarded = false): RenderedPiece[] {
  return trees.flatMap((tree): RenderedPiece[] => {
    if (tree.is === 'text') return [tree];
    const { start, length, pipeline, names } = tree;
    const isTest = tree.is === 'action' ? guarded : tree.is !== 'range';
    const use = { at: spanWithin(node, start, length), guarded: isTest && pipeline.flat().length === 1 };
    const piecesOfTag = (): RenderedPiece[] => {
      const term = evaluate(pipeline, frame, use);
      if (tree.is === 'range') return [range(tree, wholeValue(term, use), node, frame)];
      if (tree.is !== 'action') return [branch(tree, wholeValue(term, use), node, frame, use)];
      if (!names[0])
        return [{ start, length, ...printed(wholeValue(term, use), isTest ? undefined : frame.scope.missingText) }];
      if (makesUuid(term)) frame.scope.diagnostics.report(repeatedUuid(names[0]), use.at);
      frame.names.set(names[0], term);
      return [];
    };
    return within(node, piecesOfTag, tree);
  });
}

function printed(value: GoValue, missingText: string | undefined): Omit<RenderedValue, keyof Stretch> {
  if (missingText === undefined || !value.maybe) return { value };
  if (value.kind === 'text' || value.kind === 'any') return { value: orElse(value, constant(missingText)) };
  const isMissing = typed.boolean(binary(orNull(value), '===', null));
  return { value: choice(isMissing, constant(missingText), asText(value)), data: value };
}

const makesUuid = (term: GoTerm): boolean =>
  'expr' in term && contains(term.expr, (part) => part.kind === 'call' && part.name === 'uuid');

const repeatedUuid = (name: string): Message =>
  differs(`each use of \`${name}\` makes a new UUID`, 'print the UUID in an earlier step, and read its output');

const inner = (frame: TemplateFrame, names: [string | undefined, GoTerm][] = []): TemplateFrame => ({
  ...frame,
  names: new Map([
    ...frame.names,
    ...names.flatMap(([name, term]): [string, GoTerm][] => (name ? [[name, term]] : [])),
  ]),
});

const reassigned = (trees: GoTemplateNode[]): string[] =>
  trees.flatMap((tree) => {
    if (tree.is === 'text') return [];
    return tree.is === 'action' ? (tree.reassigns ? tree.names : []) : reassigned([...tree.body, ...tree.otherwise]);
  });

function branch(tree: GoControl, value: GoValue, node: ScalarNode, frame: TemplateFrame, use: ValueUse): RenderedBlock {
  const test = truthOf(value);
  const yes = inner(frame, [
    [tree.names[0], value],
    [tree.is === 'with' ? '.' : undefined, value],
  ]);
  const no = inner(frame, [[tree.names[0], value]]);
  const branches: RenderedBlock['branches'] = [renderAll(tree.body, node, yes), renderAll(tree.otherwise, node, no)];
  for (const name of new Set(reassigned([tree]))) {
    const [a, b] = [yes.names.get(name), no.names.get(name)];
    if (a && b && frame.names.has(name)) frame.names.set(name, choice(test, wholeValue(a, use), wholeValue(b, use)));
  }
  return { ...tree, branches, join: (body, otherwise) => choice(test, body, otherwise) };
}

function range(tree: GoControl, value: GoValue, node: ScalarNode, frame: TemplateFrame): RenderedBlock {
  const carried = reassigned(tree.body).find((name) => frame.names.has(name));
  if (carried)
    unsupported(
      `assignment to \`${carried}\` inside a \`range\``,
      'work the value out in a command, and read its output',
    );
  const suffix = frame.depth === 0 ? '' : frame.depth + 1;
  const [item, key] = [`_item${suffix}`, `_key${suffix}`];
  const isList = value.kind !== 'table' && value.kind !== 'any';
  const shape: GoShape = (isList && value.item) || UNKNOWN;
  const keyShape: GoShape = { kind: isList ? 'number' : value.kind === 'table' ? 'text' : 'any' };
  const [itemName, keyName] = tree.names.toReversed();
  const body = inner({ ...frame, depth: frame.depth + 1 }, [
    ['.', withShape(shape, parameter(item))],
    [itemName, withShape(shape, parameter(item))],
    [keyName, withShape(keyShape, parameter(key))],
  ]);
  const source =
    value.kind === 'number' ? typed.list(call('range', asNumber(value))) : isList ? asList(value) : pairsOf(value);
  const parameters = isList ? (keyName ? [item, key] : [item]) : [[key, item]];
  return {
    ...tree,
    branches: [renderAll(tree.body, node, body), renderAll(tree.otherwise, node, inner(frame))],
    join(each, otherwise) {
      const all = typed.text(method(method(source, 'map', arrow(parameters, each)), 'join', ''));
      return otherwise.constant === '' ? all : choice(typed.boolean(binary(lengthOf(source), '>', 0)), all, otherwise);
    },
  };
}

/** Go ranges over a table in the order of its keys. */
function pairsOf(value: GoValue): GoValue {
  const present = asTable(value);
  const pair = withParameter('_name', (name) => list([name, member(present, name)]));
  const pairs = method(method(call('Object.keys', present), 'sort'), 'map', pair);
  if (value.kind === 'table') return typed.list(pairs);
  return typed.list(conditional(call('Array.isArray', present), method(asList(value), 'entries'), pairs));
}
