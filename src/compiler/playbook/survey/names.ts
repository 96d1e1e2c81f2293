// What a computed name of a file or a role could come to.
import { posix } from 'node:path';
import { makeScalar } from '../../../files/documents/build.ts';
import { entriesOf, type Node, type ScalarNode, scalarsWithin } from '../../../files/documents/node.ts';
import type { JinjaPart, JinjaTree } from '../../../jinja/syntax/tree.ts';
import { allParts, expressionsOf, operandsOf } from '../../../jinja/syntax/walk.ts';
import { isTemplate } from '../../../playbook/data.ts';
import { NOWHERE } from '../../diagnostics/nowhere.ts';
import { scanValue } from '../check/jinja.ts';
import type { VariableDefinitions } from './definitions.ts';
import type { Reach } from './reach.ts';

/** Stands for any text. No file's name can hold it. */
export const WILDCARD = '\0';

export interface NamePattern {
  text: string;
  /** The folder that `playbook_dir` or `role_path` at its start stands for. */
  base?: string;
  /** It comes from a role's default, which the playbook also sets. */
  isOverridden?: boolean;
}

const ANYTHING: NamePattern = { text: WILDCARD };
/** Past this many, the rest of a name is taken for any text. */
const MOST_PATTERNS = 2000;

const distinct = (patterns: NamePattern[]): NamePattern[] => [
  ...new Map(patterns.map((pattern) => [JSON.stringify(pattern), pattern])).values(),
];

/**
 * An expression may give any text, since an inventory can set its variables. It may also give each text that it holds,
 * or that the playbook gives those variables, and these reach further than a wildcard is allowed to.
 */
export class NameGuesser {
  readonly #ofVariables = new Map<string, NamePattern[]>();

  /** `own` are the variables of one task, such as its loop's item, which hide all others of their names. */
  constructor(
    private readonly definitions: VariableDefinitions,
    private readonly own = new Map<string, Node>(),
  ) {}

  ofScalar(scalar: ScalarNode, reach: Reach): NamePattern[] {
    if (scalar.value === null || scalar.tag === '!vault') return [];
    if (scalar.tag || !isTemplate(scalar.text)) return [{ text: scalar.text }];
    return this.ofParts(scanValue(scalar).parts, reach);
  }

  ofParts(parts: JinjaPart[], reach: Reach): NamePattern[] {
    return joined(parts.map((part) => this.#ofPart(part, reach)));
  }

  #ofPart(part: JinjaPart, reach: Reach): NamePattern[] {
    if (part.is === 'text') return [{ text: part.text }];
    if (part.is === 'output') return this.ofTree(part.value, reach);
    const branches = part.is === 'if' ? [part.body, part.otherwise] : [];
    const values = part.is === 'if' ? [] : allParts([part]).flatMap(expressionsOf);
    return [
      ANYTHING,
      ...branches.flatMap((branch) => this.ofParts(branch, reach)),
      ...values.flatMap((tree) => this.ofTree(tree, reach)),
    ];
  }

  /** `key` is the field that is then taken of it. */
  ofTree(tree: JinjaTree, reach: Reach, key?: string): NamePattern[] {
    if (tree.is === 'literal') return this.ofScalar(makeScalar(tree.value, NOWHERE), reach);
    if (tree.is === 'binary' && (tree.operator === '~' || tree.operator === '+')) {
      const sides = [tree.left, tree.right].map((side) => this.ofTree(side, reach));
      // Lists are added too.
      const isText = tree.operator === '~' || [tree.left, tree.right].some(({ is }) => is === 'literal');
      return isText ? joined(sides) : distinct([...sides.flat(), ...joined(sides)]);
    }
    if (tree.is === 'name') return this.#ofName(tree.name, reach, key);
    if (tree.is === 'attribute') return this.ofTree(tree.of, reach, tree.name);
    if (tree.is === 'list') return distinct(tree.items.flatMap((item) => this.ofTree(item, reach, key)));
    if (tree.is === 'filter' && tree.name === 'dirname')
      return this.ofTree(tree.of, reach).map((pattern) => ({ ...pattern, text: `${pattern.text}/..` }));
    const operands = tree.is === 'choice' ? [tree.yes, tree.no ?? tree.yes] : operandsOf(tree);
    return distinct([ANYTHING, ...operands.flatMap((operand) => this.ofTree(operand, reach, key))]);
  }

  #ofName(name: string, reach: Reach, key: string | undefined): NamePattern[] {
    if (name === 'playbook_dir') return [{ base: reach.playFolder, text: '' }];
    if (name === 'role_path' && reach.role !== undefined) return [{ base: reach.role, text: '' }];
    if (name === 'role_name' && reach.role !== undefined) return [{ text: posix.basename(reach.role) }];
    const identity = JSON.stringify([name, key]);
    const known = this.#ofVariables.get(identity);
    if (known) return known;
    this.#ofVariables.set(identity, [ANYTHING]);
    const own = this.own.get(name);
    const definitions = own ? [{ node: own, reach, rank: 'variable' }] : this.definitions.of(name);
    const patterns = definitions.flatMap(({ node, reach: where, rank }) => {
      const isOverridden = rank === 'default' && definitions.some((other) => other.rank !== 'default');
      // A variable of the play is worked out in the role that reads it.
      const place = where.role === undefined ? reach : where;
      return scalarsAt(node, key)
        .flatMap((scalar) => this.ofScalar(scalar, place))
        .map((pattern) => (isOverridden ? { ...pattern, isOverridden } : pattern));
    });
    const all = distinct([ANYTHING, ...patterns]).slice(0, MOST_PATTERNS);
    this.#ofVariables.set(identity, all);
    return all;
  }
}

function scalarsAt(node: Node, key: string | undefined): ScalarNode[] {
  if (key === undefined || node.kind === 'scalar') return scalarsWithin(node);
  if (node.kind === 'list') return node.items.flatMap((item) => scalarsAt(item, key));
  return entriesOf(node).flatMap((entry) => {
    if (entry.key === key) return scalarsWithin(entry.node);
    return entry.node.kind === 'scalar' && !isTemplate(entry.node.text) ? [] : scalarsAt(entry.node, key);
  });
}

/** Each way to take one pattern from each of these, one after another. */
function joined(pieces: NamePattern[][]): NamePattern[] {
  return pieces.reduce<NamePattern[]>(
    (starts, piece) => {
      const ends = starts.length * piece.length > MOST_PATTERNS && piece.length > 1 ? [ANYTHING] : piece;
      return distinct(starts.flatMap((start) => ends.map((end) => followedBy(start, end))));
    },
    [{ text: '' }],
  );
}

function followedBy(start: NamePattern, end: NamePattern): NamePattern {
  if (start.base === undefined && start.text.trim() === '') return end;
  const text = (start.text + (end.base === undefined ? end.text : WILDCARD)).replace(/\0+/g, WILDCARD);
  return { ...start, text };
}
