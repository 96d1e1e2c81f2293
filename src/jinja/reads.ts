import { FUNCTIONS } from './library/functions.ts';
import type { JinjaPart, JinjaTree } from './syntax/tree.ts';
import { allParts, operandsOf } from './syntax/walk.ts';

/** One read of a name that a template may take from outside. */
export interface OutsideRead {
  name: string;
  /** The keys that follow it, as far as they are written out: `os` and `id` in `facts.os.id`. */
  path: string[];
  template: string;
  /** Where its tag starts. */
  start: number;
  /** Every rendering reads it, and needs its value. */
  isCertain: boolean;
  /** The templates allow for its absence, with `default` or `is defined`. */
  isGuarded: boolean;
  /** The templates may have set it themselves, or it is one of Jinja's functions. */
  mayBeOwn: boolean;
}

/** Gives the templates that an `include`, an `import` or an `extends` may name. */
type TemplatesNamed = (tree: JinjaTree) => [name: string, parts: JinjaPart[]][];

interface ReadPlace {
  template: string;
  start: number;
  /** The names that are set for sure. */
  bound: Set<string>;
  isCertain: boolean;
}

const GUARDS = /^(ansible\.builtin\.)?(default|d|mandatory|items|defined|undefined)$/;

export function outsideReads(template: string, parts: JinjaPart[], named: TemplatesNamed = () => []): OutsideRead[] {
  const finder = new ReadFinder(named);
  finder.template(template, parts, new Set(), true);
  return finder.reads.map(({ isCertain, ...read }) => {
    const isGuarded = finder.guarded.has(read.name);
    const mayBeOwn = finder.assigned.has(read.name) || FUNCTIONS.has(read.name);
    return { ...read, isGuarded, mayBeOwn, isCertain: isCertain && !isGuarded && !mayBeOwn };
  });
}

function accessIn(tree: JinjaTree): { name: string; path: string[] } | undefined {
  if (tree.is === 'name') return { name: tree.name, path: [] };
  if (tree.is !== 'attribute' && tree.is !== 'index') return undefined;
  const key = tree.is === 'attribute' ? tree.name : tree.key.is === 'literal' && tree.key.value;
  const access = typeof key === 'string' ? accessIn(tree.of) : undefined;
  return access && { name: access.name, path: [...access.path, `${key}`] };
}

const rootOf = (tree: JinjaTree): JinjaTree =>
  tree.is === 'attribute' || tree.is === 'index' ? rootOf(tree.of) : tree;

class ReadFinder {
  readonly reads: Omit<OutsideRead, 'isGuarded' | 'mayBeOwn'>[] = [];
  readonly guarded = new Set<string>();
  readonly assigned = new Set<string>();
  /** Each template is walked once for each set of names that it is given. */
  readonly #walked = new Set<string>();

  constructor(private readonly named: TemplatesNamed) {}

  template(template: string, parts: JinjaPart[], bound: Set<string>, isCertain: boolean): void {
    const visit = JSON.stringify([template, ...[...bound].sort()]);
    if (this.#walked.has(visit)) return;
    this.#walked.add(visit);
    for (const part of allParts(parts)) if (part.is === 'set') for (const name of part.names) this.assigned.add(name);
    this.#parts(parts, { template, start: 0, bound, isCertain });
  }

  #parts(parts: JinjaPart[], outer: ReadPlace, names: string[] = []): void {
    const bound = new Set([...outer.bound, ...names]);
    for (const part of parts) this.#part(part, { ...outer, start: part.start, bound });
  }

  #part(part: JinjaPart, place: ReadPlace): void {
    const maybe = { ...place, isCertain: false };
    if (part.is === 'output') this.#tree(part.value, place);
    else if (part.is === 'set') {
      this.#tree(part.value, place);
      for (const name of part.names) place.bound.add(name);
    } else if (part.is === 'if') {
      this.#tree(part.test, place);
      for (const branch of [part.body, part.otherwise]) this.#parts(branch, maybe);
    } else if (part.is === 'for') {
      this.#tree(part.over, place);
      if (part.test) this.#tree(part.test, { ...maybe, bound: new Set([...place.bound, ...part.names]) });
      this.#parts(part.body, maybe, [...part.names, 'loop']);
      this.#parts(part.otherwise, maybe);
    } else if (part.is === 'with') {
      for (const [, value] of part.values) this.#tree(value, place);
      this.#parts(
        part.body,
        place,
        part.values.map(([name]) => name),
      );
    } else if (part.is === 'block') this.#parts(part.body, maybe, ['super']);
    else if (part.is !== 'text') this.#other(part.template, place);
  }

  #other(name: JinjaTree, place: ReadPlace): void {
    this.#tree(name, place);
    for (const [template, parts] of this.named(name)) this.template(template, parts, place.bound, false);
  }

  #tree(tree: JinjaTree, place: ReadPlace): void {
    const access = accessIn(tree);
    if (access) {
      if (!place.bound.has(access.name)) this.reads.push({ ...place, ...access });
    } else if (tree.is === 'module') this.#other(tree.template, place);
    else if (tree.is === 'rendered') this.#parts(tree.body, place);
    else if (tree.is === 'macro') this.#macro(tree, place);
    else this.#operands(tree, place);
  }

  #operands(tree: JinjaTree, place: ReadPlace): void {
    const guarded = (tree.is === 'filter' || tree.is === 'test') && GUARDS.test(tree.name) && rootOf(tree.of);
    if (guarded && guarded.is === 'name') this.guarded.add(guarded.name);
    // The name of a method is no key.
    const isMethodCall = tree.is === 'call' && tree.of.is === 'attribute';
    const [first, ...others] = operandsOf(tree);
    if (first) this.#tree(isMethodCall && first.is === 'attribute' ? first.of : first, place);
    // Only the first operand is sure to be used: `a or b`, `a | default(b)`.
    for (const operand of others) this.#tree(operand, { ...place, isCertain: false });
  }

  #macro(tree: JinjaTree & { is: 'macro' }, place: ReadPlace): void {
    const names = [...tree.parameters.map(({ name }) => name), 'caller', 'varargs', 'kwargs'];
    const inside = { ...place, isCertain: false, bound: new Set([...place.bound, ...names]) };
    for (const fallback of operandsOf(tree)) this.#tree(fallback, inside);
    this.#parts(tree.body, inside);
  }
}
