// What a computed name of a file or a role could come to.
import { posix } from 'node:path';
import { makeScalar } from '../../../files/documents/build.ts';
import { entriesOf, type Node, type ScalarNode } from '../../../files/documents/node.ts';
import type { JinjaPart, JinjaTree } from '../../../jinja/syntax/tree.ts';
import { allParts, expressionsOf, operandsOf } from '../../../jinja/syntax/walk.ts';
import { isTemplate } from '../../../playbook/data.ts';
import { NOWHERE } from '../../diagnostics/nowhere.ts';
import { scanValue } from '../check/jinja.ts';
import type { PlayDefinition, PlayDefinitions } from './definitions.ts';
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
/** Past this many ways to put a name together, a further part of it is taken for any text. */
const MOST_PATTERNS = 100;
/** Of one variable. Those past it are found only where a wildcard reaches. */
const MOST_VALUES = 500;

const GIVES_ITS_OPERANDS = ['~', '+', 'or', 'and'];

const identityOf = ({ base, text, isOverridden }: NamePattern): string => `${base}\n${isOverridden}\n${text}`;

const distinct = (patterns: NamePattern[]): NamePattern[] => [
  ...new Map(patterns.map((pattern) => [identityOf(pattern), pattern])).values(),
];

const mayBeName = ({ text }: NamePattern): boolean => text.length < 1024 && !/\S\n+\S|:\/\//.test(text);

/**
 * An expression may give any text, since an inventory can set its variables. It may also give each text that it holds,
 * or that the playbook gives those variables, and these reach further than a wildcard is allowed to.
 */
export class NameGuesser {
  readonly #ofVariables = new Map<string, NamePattern[]>();

  constructor(
    private readonly definitions: PlayDefinitions,
    private readonly inTask?: { own: Map<string, Node>; outer: NameGuesser },
  ) {}

  /** For one task, whose own variables and loop item hide all others of their names. */
  with(own: Map<string, Node>): NameGuesser {
    return own.size > 0 ? new NameGuesser(this.definitions, { own, outer: this }) : this;
  }

  ofScalar(scalar: ScalarNode, reach: Reach, key?: string): NamePattern[] {
    if (scalar.value === null || scalar.tag === '!vault') return [];
    if (scalar.tag || !isTemplate(scalar.text)) return key === undefined ? [{ text: scalar.text }] : [];
    const { parts } = scanValue(scalar);
    if (key === undefined) return this.ofParts(parts, reach);
    return parts.flatMap((part) => (part.is === 'output' ? this.ofTree(part.value, reach, key) : []));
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
    if (tree.is === 'test' || (tree.is === 'binary' && !GIVES_ITS_OPERANDS.includes(tree.operator))) return [ANYTHING];
    if (tree.is === 'index' && tree.key.is === 'literal') return this.ofTree(tree.of, reach, `${tree.key.value}`);
    if (tree.is === 'index') return this.ofTree(tree.of, reach, key);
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
    const own = this.inTask?.own.get(name);
    if (this.inTask && !own) return this.inTask.outer.#ofName(name, reach, key);
    const identity = [name, key, reach.playFolder].join('\n');
    const known = this.#ofVariables.get(identity);
    if (known) return known;
    // A variable may be defined by itself.
    this.#ofVariables.set(identity, [ANYTHING]);
    const all = own ? [{ node: own, reach, rank: 'variable' as const }] : this.definitions.of(name);
    const patterns = distinct([ANYTHING, ...all.flatMap((each) => this.#ofDefinition(each, all, reach, key))]).slice(
      0,
      MOST_VALUES,
    );
    this.#ofVariables.set(identity, patterns);
    return patterns;
  }

  #ofDefinition(
    { node, reach: where, rank }: PlayDefinition,
    all: PlayDefinition[],
    reach: Reach,
    key: string | undefined,
  ): NamePattern[] {
    const isOverridden = rank === 'default' && all.some((other) => other.rank !== 'default');
    const place = { ...where, playFolder: reach.playFolder };
    return this.#ofNode(node, place, key)
      .filter(mayBeName)
      .map((pattern) => (isOverridden ? { ...pattern, isOverridden } : pattern));
  }

  #ofNode(node: Node, reach: Reach, key: string | undefined): NamePattern[] {
    if (node.kind === 'scalar') return this.ofScalar(node, reach, key);
    if (node.kind === 'list') return node.items.flatMap((item) => this.#ofNode(item, reach, key));
    return entriesOf(node).flatMap((entry) => {
      if (key === undefined || entry.key === key) return this.#ofNode(entry.node, reach, undefined);
      return entry.node.kind === 'scalar' ? [] : this.#ofNode(entry.node, reach, key);
    });
  }
}

/** Each way to take one pattern from each of these, one after another. */
function joined(pieces: NamePattern[][]): NamePattern[] {
  return pieces.reduce<NamePattern[]>(
    (starts, piece) => {
      const ends =
        starts.length * piece.length > MOST_PATTERNS && starts.length > 1 && piece.length > 1 ? [ANYTHING] : piece;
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
