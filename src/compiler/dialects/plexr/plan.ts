import type { Node, TableEntry } from '../../../files/documents/node.ts';
import type { Expr, Span } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { differs, malformed } from '../../diagnostics/catalogue/dialects.ts';
import type { DialectContext } from '../dialect.ts';
import { draftOf, inputType, valueIn } from '../go-template/document.ts';
import type { GoFunction, GoTemplateScope } from '../go-template/scope.ts';
import { includes } from '../go-template/values/compare.ts';
import { asText } from '../go-template/values/convert.ts';
import { commonShape, type GoShape } from '../go-template/values/shape.ts';
import { environment, type GoNamespace, type ValueUse } from '../go-template/values/term.ts';
import { constant, type GoValue, typed, variableOf } from '../go-template/values/value.ts';
import { member } from '../kit/expr.ts';
import { unsupported } from '../kit/faults.ts';
import { nativeTable } from '../kit/native.ts';
import { Refusals } from '../kit/refusals.ts';

/** Names that exist only around one step: its item, and those of a handler. */
export type PlanLocals = Record<string, GoValue>;

/** The manual gives the text first, and Sprig gives it last. What is written out is the part looked for. */
const contains: GoFunction = (_, a, b) => {
  const [whole, part] = a.constant !== undefined && b.constant === undefined ? [b, a] : [a, b];
  return includes(whole.kind === 'list' ? whole : asText(whole), part);
};

/** A plan while it is translated, step by step in the order of the run. */
export class PlexrPlan {
  readonly inputs = new Map<string, Node>();
  readonly refusals: Refusals;
  /** The text of the commands so far. */
  readonly commands: string[] = [];
  /** What each name holds here. One that was set only inside a loop is null. */
  values = new Map<string, GoValue | null>();
  readonly #declared = new Map<string, Node>();
  readonly #given = new Map<string, GoValue>();
  #hasWarned = false;

  constructor(
    readonly context: DialectContext,
    private readonly name: string,
  ) {
    this.refusals = new Refusals('Plexr', context);
  }

  error(message: string, help: string, at: Span): undefined {
    this.context.diagnostics.report(malformed(message, help), at);
  }

  /** `vars` are inputs with a default. The first to declare a name wins, so a plan beats what it includes. */
  declare(entries: TableEntry<Node>[]): void {
    const fresh = entries.filter(({ key }) => !this.#given.has(canonicalName(key)));
    for (const { key, node } of fresh) this.#declared.set(canonicalName(key), node);
    for (const { key, keySpan } of fresh) this.#input(canonicalName(key), { at: keySpan });
  }

  /** The record of one of our steps. */
  recordOf(step: string): Expr {
    return member(this.context.builtinValue('steps'), canonicalName(step));
  }

  get errorMessage(): GoValue {
    return typed.text(member(this.context.builtinValue('error'), 'message'));
  }

  assign(name: string, shape: GoShape): void {
    this.values.set(canonicalName(name), variableOf(name, shape));
  }

  /** Joins what the names hold now with what they held on another path. */
  join(other: Map<string, GoValue | null>): void {
    for (const [name, held] of this.values) {
      const earlier = other.get(name) ?? this.#given.get(name);
      if (held && held !== earlier)
        this.values.set(name, variableOf(name, earlier ? commonShape([held, earlier]) : { ...held, maybe: true }));
    }
  }

  scope(locals: PlanLocals = {}, dot?: GoValue): GoTemplateScope {
    const env = environment(this.context);
    const root: GoNamespace = { name: '.', get: (key, use) => this.#read(canonicalName(key), use, locals) };
    return {
      root,
      dot,
      bare: (name) => (name === 'env' ? env : undefined),
      wordsAreText: true,
      functions: { contains },
      onBackticks: (at) => this.#warnOfBackticks(at),
      refuse: (feature, wayRound, at) => this.refusals.refuse(feature, wayRound, at),
      diagnostics: this.context.diagnostics,
    };
  }

  #read(name: string, use: ValueUse, locals: PlanLocals): GoValue {
    if (Object.hasOwn(locals, name)) return locals[name] as GoValue;
    const value = this.values.get(name);
    if (value === null)
      unsupported(
        `output \`${name}\` outside the \`for_each\` that sets it`,
        'use it in `on_success` or in nested steps of that loop',
      );
    if (value || this.#given.has(name) || this.#declared.has(name)) return value ?? this.#input(name, use);
    if (name === 'plan_name') return constant(this.name);
    if (/^(error_message|retry_(count|max|delay))$/.test(name))
      unsupported(
        `\`${name}\` in this place`,
        `it exists only in ${name === 'error_message' ? '`on_failure` and ' : ''}\`on_retry\``,
      );
    return this.#input(name, use);
  }

  #input(name: string, { guarded, at }: ValueUse): GoValue {
    const known = this.#given.get(name);
    if (known) return known;
    const node = this.#declared.get(name);
    this.#declared.delete(name);
    const value = node && valueIn(node, this.scope());
    const optional = (value ? value.maybe : guarded) || undefined;
    const preset = node && value && value.constant !== null ? draftOf(value, node.span) : undefined;
    const type = value ? inputType(value, [value]) : { type: 'any' };
    this.inputs.set(name, nativeTable({ ...type, default: preset, optional }, node?.span ?? at));
    const held = variableOf(name, value ?? { kind: 'any', maybe: optional });
    this.#given.set(name, held);
    return held;
  }

  #warnOfBackticks(at: Span): void {
    if (this.#hasWarned) return;
    this.#hasWarned = true;
    const message = 'the backticks around this template are dropped, and so is every such pair in the plan';
    this.context.diagnostics.report(differs(message, 'remove them: a shell would run the value as a command'), at);
  }
}
