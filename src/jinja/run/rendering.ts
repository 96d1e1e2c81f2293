import { RunError } from '../../values/errors.ts';
import { inTag, mistake } from '../errors.ts';
import { JINJA_LIBRARY } from '../filters/index.ts';
import { JINJA_LIMITS, limitSize } from '../limits.ts';
import type { JinjaPart, JinjaPartOf, JinjaTree } from '../syntax/tree.ts';
import { allParts } from '../syntax/walk.ts';
import { str } from '../values/print.ts';
import { asText, isTrue } from '../values/take.ts';
import { Callable, type JinjaValue, misfit, Namespace } from '../values/value.ts';
import { evaluateTree } from './expressions.ts';
import { renderLoop } from './loops.ts';
import { JinjaScope } from './scope.ts';

/** Gives the statements of the template that has this name, if there is one. */
export type TemplateFinder = (name: string) => JinjaPart[] | undefined;

/** One version of a block. `top` is the scope of the template that has it. */
interface BlockVersion {
  body: JinjaPart[];
  top: JinjaScope;
}

/** The template that is being rendered, with those that it extends. */
interface TemplateLineage {
  /** Each block's versions, the child's first. */
  blocks: Map<string, BlockVersion[]>;
  /** Set by `extends`, after which the child puts out nothing. */
  parent?: string;
}

export function joinOutput<Item>(items: Item[], render: (item: Item, at: number) => string): string {
  let output = '';
  for (const [at, item] of items.entries()) {
    const text = render(item, at);
    limitSize(output.length + text.length, 'characters');
    output += text;
  }
  return output;
}

/** Runs statements, and keeps count so that no template runs without end. */
export class Rendering {
  #steps = 0;
  #calls = 0;
  #lineage: TemplateLineage = { blocks: new Map() };

  constructor(
    private readonly find: TemplateFinder,
    /** Ansible prints None as nothing. */
    private readonly printsNone = false,
    readonly library = JINJA_LIBRARY,
  ) {}

  /** Every expression, and every part of one, passes through here. */
  evaluate(tree: JinjaTree, scope: JinjaScope): JinjaValue {
    return evaluateTree(tree, scope, this);
  }

  /** Renders the template that the scope names. */
  template(scope: JinjaScope): string {
    const outer = this.#lineage;
    this.#lineage = { blocks: new Map() };
    try {
      return this.#withAncestors(scope);
    } finally {
      this.#lineage = outer;
    }
  }

  countSteps(count: number): void {
    this.#steps += count;
    if (this.#steps > JINJA_LIMITS.steps) mistake(`this template takes more than ${JINJA_LIMITS.steps} steps`);
  }

  /** Each list and text is within its own limit, but a loop could make and keep any number of them. */
  counted(made: JinjaValue): JinjaValue {
    if (Array.isArray(made)) this.countSteps(made.length / JINJA_LIMITS.itemsInAStep);
    else if (typeof made === 'string') this.countSteps(made.length / JINJA_LIMITS.charactersInAStep);
    return made;
  }

  parts(parts: JinjaPart[], scope: JinjaScope): string {
    this.countSteps(parts.length + 1);
    return joinOutput(parts, (part) =>
      inTag(part, () => withJinjaErrors(() => this.#part(part, scope)), scope.template),
    );
  }

  nested(render: () => string): string {
    if (++this.#calls > JINJA_LIMITS.calls)
      mistake(`macros and includes nest more than ${JINJA_LIMITS.calls} deep`, 'does one call itself without end?');
    const text = render();
    this.#calls--;
    return text;
  }

  /** What a template sets and defines at its top. Without a scope it sees no variables. */
  module(name: JinjaValue, seen?: JinjaScope): Namespace {
    const scope = scopeFor(asText(name), seen);
    this.template(scope);
    return new Namespace(new Map([...scope.own].filter(([each]) => !each.startsWith('_'))));
  }

  #withAncestors(scope: JinjaScope): string {
    const parts = this.find(scope.template) ?? mistake(`there is no template ${scope.template}`);
    const { blocks } = this.#lineage;
    for (const part of allParts(parts))
      if (part.is === 'block')
        blocks.set(part.name, [...(blocks.get(part.name) ?? []), { body: part.body, top: scope }]);
    return this.nested(() => {
      const own = joinOutput(parts, (part) => {
        const isShown = this.#lineage.parent === undefined;
        const text = isShown || part.is !== 'output' ? this.parts([part], scope) : '';
        return isShown ? text : '';
      });
      const { parent } = this.#lineage;
      this.#lineage.parent = undefined;
      return parent === undefined ? own : own + this.#withAncestors(scope.inner(parent));
    });
  }

  #part(part: JinjaPart, scope: JinjaScope): string {
    switch (part.is) {
      case 'text':
        return part.text;
      case 'output':
        return str(this.evaluate(part.value, scope) ?? (this.printsNone ? null : ''));
      case 'set':
        return this.#set(part, scope);
      case 'if':
        return this.parts(isTrue(this.evaluate(part.test, scope)) ? part.body : part.otherwise, scope);
      case 'for':
        return renderLoop(part, scope, this);
      case 'with': {
        const inner = scope.inner();
        for (const [name, value] of part.values) inner.own.set(name, this.evaluate(value, scope));
        return this.parts(part.body, inner);
      }
      case 'include':
        return this.#include(part, scope);
      case 'extends':
        this.#lineage.parent = asText(this.evaluate(part.template, scope));
        return '';
      case 'block':
        if (this.#lineage.parent !== undefined) return '';
        return this.#block(this.#lineage.blocks.get(part.name) ?? [], part.isScoped ? scope : undefined);
    }
  }

  #set({ names, attribute, value: tree }: JinjaPartOf<'set'>, scope: JinjaScope): string {
    const value = this.evaluate(tree, scope);
    if (attribute === undefined) scope.set(names, value);
    else {
      const owner = scope.get(names[0] ?? '');
      (owner instanceof Namespace ? owner : misfit(owner, 'a `namespace()`')).attributes.set(attribute, value);
    }
    return '';
  }

  /** Of several names, the first that is there. */
  #include({ template, mayBeMissing, seesVariables }: JinjaPartOf<'include'>, scope: JinjaScope): string {
    const names = [this.evaluate(template, scope)].flat().map(asText);
    const name = names.find((each) => this.find(each)) ?? (mayBeMissing ? undefined : names.join(' or '));
    return name === undefined ? '' : this.template(scopeFor(name, seesVariables ? scope : undefined));
  }

  #block([version, ...older]: BlockVersion[], around?: JinjaScope): string {
    if (!version) mistake('no template that this one extends has this block');
    const scope = (around ?? version.top).inner(version.top.template);
    scope.own.set('super', new Callable(() => this.#block(older, around)));
    return this.nested(() => this.parts(version.body, scope));
  }
}

const scopeFor = (template: string, seen?: JinjaScope): JinjaScope =>
  new JinjaScope(template, seen ?? (() => undefined));

/** Filters use the language's own functions, whose errors then get a place in the template too. */
function withJinjaErrors(work: () => string): string {
  try {
    return work();
  } catch (error) {
    if (error instanceof RunError) mistake(error.message, error.help);
    // A list that holds itself runs out of stack, and a `join` can pass what JavaScript holds.
    if (error instanceof RangeError) mistake('a value here is too large, or nests too deep');
    throw error;
  }
}
