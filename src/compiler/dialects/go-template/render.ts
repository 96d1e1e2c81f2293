import { type ScalarNode, spanWithin } from '../../read/node.ts';
import { unsupported, within } from '../kit/faults.ts';
import type { Stretch } from '../kit/template.ts';
import { evaluate, type Frame, withinLimit } from './evaluate.ts';
import { type Control, parseTemplate, type Tree } from './parse.ts';
import type { Scope } from './scope.ts';
import { arrow, type Code, choice, constant, js, orElse, type Shape, variableOf } from './values/code.ts';
import { asList, asTable, joined, lengthOf, truthOf } from './values/convert.ts';
import { codeOf, type Term, type Use } from './values/term.ts';

export type Hole = Stretch & { code: Code };

/** An `if`, `with` or `range`. `join` makes the whole from the text of each branch. */
export type Block = Stretch & { branches: [Piece[], Piece[]]; join(body: Code, otherwise: Code): Code };

export type Piece = { text: string; start: number } | Hole | Block;

export function render(node: ScalarNode, scope: Scope, guarded = false): Piece[] {
  const names = new Map<string, Term>([
    ['.', scope.dot ?? scope.root],
    ['$', scope.root],
  ]);
  return renderAll(parseTemplate(node, scope.onBackticks), node, { scope, names, depth: 0 }, guarded);
}

/** `fill` gives the text for each value. */
export function textOf(pieces: Piece[], fill = (hole: Hole): Code => hole.code): Code {
  const parts = pieces.map((piece) => {
    if ('text' in piece) return constant(piece.text);
    return 'code' in piece ? fill(piece) : piece.join(textOf(piece.branches[0], fill), textOf(piece.branches[1], fill));
  });
  return withinLimit(joined(parts));
}

function renderAll(trees: Tree[], node: ScalarNode, frame: Frame, guarded = false): Piece[] {
  return trees.flatMap((tree): Piece[] => {
    if (tree.is === 'text') return [tree];
    const { start, length, pipeline, names } = tree;
    const isTest = tree.is === 'action' ? guarded : tree.is !== 'range';
    const use = { at: spanWithin(node, start, length), guarded: isTest && pipeline.flat().length === 1 };
    const piecesOfTag = (): Piece[] => {
      const term = evaluate(pipeline, frame, use);
      if (tree.is === 'range') return [range(tree, codeOf(term, use), node, frame)];
      if (tree.is !== 'action') return [branch(tree, codeOf(term, use), node, frame, use)];
      if (!names[0]) return [{ start, length, code: codeOf(term, use) }];
      frame.names.set(names[0], term);
      return [];
    };
    return within(node, piecesOfTag, tree);
  });
}

const inner = (frame: Frame, names: [string | undefined, Term][] = []): Frame => ({
  ...frame,
  names: new Map([...frame.names, ...names.flatMap(([name, term]): [string, Term][] => (name ? [[name, term]] : []))]),
});

const reassigned = (trees: Tree[]): string[] =>
  trees.flatMap((tree) => {
    if (tree.is === 'text') return [];
    return tree.is === 'action' ? (tree.reassigns ? tree.names : []) : reassigned([...tree.body, ...tree.otherwise]);
  });

function branch(tree: Control, value: Code, node: ScalarNode, frame: Frame, use: Use): Block {
  const test = truthOf(value);
  const yes = inner(frame, [
    [tree.names[0], value],
    [tree.is === 'with' ? '.' : undefined, value],
  ]);
  const no = inner(frame, [[tree.names[0], value]]);
  const branches: Block['branches'] = [renderAll(tree.body, node, yes), renderAll(tree.otherwise, node, no)];
  for (const name of new Set(reassigned([tree]))) {
    const [a, b] = [yes.names.get(name), no.names.get(name)];
    if (a && b && frame.names.has(name))
      frame.names.set(name, withinLimit(choice(test, codeOf(a, use), codeOf(b, use))));
  }
  return { ...tree, branches, join: (body, otherwise) => choice(test, body, otherwise) };
}

function range(tree: Control, value: Code, node: ScalarNode, frame: Frame): Block {
  const carried = reassigned(tree.body).find((name) => frame.names.has(name));
  if (carried)
    unsupported(
      `assignment to \`${carried}\` inside a \`range\``,
      'work the value out in a command, and read its output',
    );
  const suffix = frame.depth === 0 ? '' : frame.depth + 1;
  const [item, key] = [`_item${suffix}`, `_key${suffix}`];
  const isList = value.kind !== 'table' && value.kind !== 'any';
  const shape: Shape = (isList && value.item) || { kind: 'any', maybe: true };
  const keyShape: Shape = { kind: isList ? 'number' : value.kind === 'table' ? 'text' : 'any' };
  const [itemName, keyName] = tree.names.toReversed();
  const body = inner({ ...frame, depth: frame.depth + 1 }, [
    ['.', variableOf(item, shape)],
    [itemName, variableOf(item, shape)],
    [keyName, variableOf(key, keyShape)],
  ]);
  const source =
    value.kind === 'number' ? js.list`range(${orElse(value, constant(0))})` : isList ? asList(value) : pairsOf(value);
  const parameters = isList ? (keyName ? [item, key] : [item]) : [`[${key}, ${item}]`];
  return {
    ...tree,
    branches: [renderAll(tree.body, node, body), renderAll(tree.otherwise, node, inner(frame))],
    join(each, otherwise) {
      const all = js.text`${source}.map(${arrow(parameters, each)}).join("")`;
      return otherwise.constant === '' ? all : choice(js.boolean`${lengthOf(source)} > 0`, all, otherwise);
    },
  };
}

/** Go ranges over a table in the order of its keys. */
function pairsOf(value: Code): Code {
  const table = asTable(value);
  const pairs = js.list`Object.keys(${table}).sort().map(_name => [_name, ${table}[_name]])`;
  if (value.kind === 'table') return pairs;
  return js.list`Array.isArray(${table}) ? ${asList(value)}.entries() : ${pairs}`;
}
