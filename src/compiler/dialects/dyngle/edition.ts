import { entriesOf, type Node, scalarsWithin, type TableEntry } from '../../../files/documents/node.ts';

/** Dyngle 2 gives other meanings to some of what its earlier manual describes. */
export interface DyngleEdition {
  isSecond: boolean;
  /** False if the file could be meant for either. */
  isCertain: boolean;
}

const FIRST_KEYS = ['values', 'return', 'args'];
const FIRST_CALLS = /(?<![.\w])(resolve|formatted|Path)\(/;
const SECOND_KEYS = ['templates', 'command', 'if', 'prompt'];
const SECOND_CALLS = /(?<![.\w])((from|to)_(json|yaml)|getenv|getcwd|gethome|PurePath)\(/;
/** These came after sub-operations were isolated, but scc has also read them with the first meanings. */
const LATER_KEYS = ['constants', 'returns', 'accepts', 'send', 'receive'];

/** `roots` are the `dyngle` tables of a file and of all that it imports. */
export function editionOf(roots: Node[]): DyngleEdition {
  const operations = under(roots.flatMap(entriesIn), 'operations').flatMap(entriesIn);
  const steps = operations.flatMap(({ node }) => allSteps(itemsIn(node.kind === 'table' ? node.fields.steps : node)));
  const entries = [...roots, ...operations.map(({ node }) => node), ...steps].flatMap(entriesIn);
  const expressions = under(entries, 'expressions').flatMap(textsIn);
  const hasKey = (keys: string[]): boolean => entries.some(({ key }) => keys.includes(key));
  const isFirst =
    hasKey(FIRST_KEYS) ||
    expressions.some((text) => FIRST_CALLS.test(text)) ||
    operations.some(({ node }) => node.kind === 'scalar') ||
    under(entries, 'sub').some((sub) => sub.kind === 'scalar' && sub.text.includes('=>'));
  if (isFirst) return { isSecond: false, isCertain: true };
  const isCertain =
    hasKey(SECOND_KEYS) ||
    expressions.some((text) => SECOND_CALLS.test(text)) ||
    roots.flatMap(textsIn).some((text) => text.includes('runtime.args')) ||
    under(entries, 'send', 'returns').some(({ kind }) => kind !== 'scalar');
  return { isSecond: isCertain || hasKey(LATER_KEYS), isCertain };
}

/** These steps, and those in their `then` and `else`. */
export const allSteps = (steps: Node[]): Node[] =>
  steps.flatMap((step) => [step, ...allSteps(under(entriesIn(step), 'then', 'else').flatMap(itemsIn))]);

const itemsIn = (node: Node | undefined): Node[] => (node?.kind === 'list' ? node.items : []);

const entriesIn = (node: Node): TableEntry<Node>[] => (node.kind === 'table' ? entriesOf(node) : []);

const under = (entries: TableEntry<Node>[], ...keys: string[]): Node[] =>
  entries.flatMap(({ key, node }) => (keys.includes(key) ? [node] : []));

const textsIn = (node: Node): string[] => scalarsWithin(node).map(({ text }) => text);
