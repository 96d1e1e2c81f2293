import { makeScalar } from '../../../files/documents/build.ts';
import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import type { Expr } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import { contains, isSame } from '../kit/expr.ts';
import { mistake, within } from '../kit/faults.ts';
import type { Draft } from '../kit/native.ts';
import { mapScalars } from '../kit/scalars.ts';
import { literalText, standingFor } from '../kit/template.ts';
import { type TextOrValue, textOf } from '../python/render.ts';
import {
  call,
  choice,
  dataCode,
  field,
  infix,
  literal,
  maybe,
  method,
  type PythonValue,
  python,
  table,
  variable,
  withKind,
} from '../python/values/code.ts';
import { ANY, common, kindOfData, listOf, STR } from '../python/values/kinds.ts';
import { itemOf, lengthOf } from '../python/values/operations.ts';
import { withInnerDefaults } from './accepts.ts';
import { type Declaration, isComputed } from './config.ts';
import { expressionValue } from './expressions.ts';
import { inText, isData } from './printing.ts';
import { asData, sentField, surelySent } from './sent.ts';
import {
  collectingFaults,
  type DyngleCapture,
  type DyngleFrame,
  type DyngleInput,
  noteEditionMatters,
} from './sequence.ts';

export const DOLLAR_NAME = /^\$[A-Za-z_][\w.-]*$/;
const HOLE = /\{\{\s*([^{}]*?)\s*\}\}/g;

const mayChange = (expr: Expr): boolean =>
  expr.kind === 'call' && /^(Python\.(now|isFile|isDir)|exists|readFile)$/.test(expr.name);

interface NameUse {
  isGuarded?: boolean;
  /** It is only put into text. */
  isPrinted?: boolean;
  /** The expressions that are being worked out, outermost first. */
  active?: Declaration[];
}

/** What names mean at one step. Expressions are worked out at each use, so each step has a reader of its own. */
export class NameReader {
  /** For the step. */
  readonly variables = new Map<string, Draft>();
  #readsCaptures = false;

  /** `captured` is what the step will capture; without a step, nothing gets a variable of its own. */
  constructor(
    readonly frame: DyngleFrame,
    private readonly step?: { captured?: string },
  ) {}

  /** Text with `{{name}}` in it. */
  template(text: string, node: ScalarNode, offset = 0, use: NameUse = {}): TextOrValue[] {
    let position = 0;
    const plainUpTo = (end: number): TextOrValue => ({
      text: text.slice(position, end),
      start: offset + position,
      length: end - position,
    });
    const pieces = [...text.matchAll(HOLE)].flatMap(({ 0: whole, 1: path = '', index }): TextOrValue[] => {
      const stretch = { start: offset + index, length: whole.length };
      const before = plainUpTo(index);
      position = index + whole.length;
      return [before, { ...stretch, value: within(node, () => this.path(path, { ...use, isPrinted: true }), stretch) }];
    });
    return [...pieces, plainUpTo(text.length)].filter(({ length }) => length > 0);
  }

  /** The pieces of a longer text. */
  inText(pieces: TextOrValue[], node: ScalarNode): TextOrValue[] {
    return pieces.map((piece) => {
      if ('text' in piece) return piece;
      if (isData(piece.value)) noteEditionMatters(this.frame, node, 'puts a list or a dict into text as JSON');
      return this.frame.workflow.edition.isSecond ? { ...piece, value: inText(piece.value) } : piece;
    });
  }

  /** A template that is `$name` or `{{name}}` and no more keeps the value's type. */
  rendered(text: string, node: ScalarNode, use: NameUse = {}): PythonValue {
    if (DOLLAR_NAME.test(text)) return within(node, () => this.dollarName(text, node, use));
    const pieces = this.template(text, node, 0, use);
    const [only] = pieces;
    return pieces.length === 1 && only && 'value' in only ? only.value : textOf(this.inText(pieces, node));
  }

  /** Data in which every string is such a template. */
  structure(node: Node, use: NameUse = {}): PythonValue {
    return dataCode(node, (each) => this.rendered(each.text, each, use));
  }

  /** In a file that may be for the first Dyngle, `$HOME` can also be meant as it is written. */
  dollarName(written: string, { span }: Node, use: NameUse = {}): PythonValue {
    const [path, { workflow, sequence }] = [written.slice(1), this.frame];
    if (workflow.edition.isCertain || this.knows(path.replace(/\..*/, '')))
      return this.path(path, { ...use, isPrinted: true });
    const problem = `nothing declares \`${path}\`, so \`${written}\` stays as it is unless that input is given`;
    sequence.warnings.push({ message: differs(problem, 'name it under `accepts`, or add --from dyngle-2'), at: span });
    const [name = '', ...keys] = path.split('.');
    const given = this.outside(name, { isGuarded: true, isPrinted: keys.length === 0 });
    const value = given.bare ?? given;
    return choice(infix(value, '===', null), literal(written), partOf(value, keys));
  }

  /** `name` or `name.key.key`. Text is parsed when a key is taken from it. */
  path(path: string, use: NameUse = {}): PythonValue {
    const [name = '', ...keys] = path.split('.');
    if (!/^[A-Za-z_][\w-]*(\.[^\s.[\]()|]+)*$/.test(path))
      mistake(
        `\`${path}\` is no name of a value`,
        'a template takes a name, or name.key; compute anything else under `expressions`',
      );
    return partOf(this.lookUp(name, keys.length > 0 ? { ...use, isPrinted: false } : use), keys);
  }

  /** Whether the file gives this name a meaning here. */
  knows(name: string): boolean {
    const { sequence, operation } = this.frame;
    const key = canonicalName(name);
    return sequence.captures.has(key) || operation.accepts.has(key) || this.#declared(key).length > 0;
  }

  /** Strongest first. */
  #declared(key: string): Declaration[] {
    const { operation, workflow } = this.frame;
    return [operation, workflow].flatMap(({ expressions, values }) => {
      const found = [expressions, values].flatMap((layer) => layer.get(key) ?? []);
      return workflow.edition.isSecond ? found.sort((a, b) => b.position - a.position) : found;
    });
  }

  lookUp(name: string, use: NameUse): PythonValue {
    const { sequence, operation, sent, inherited } = this.frame;
    const key = canonicalName(name);
    const declared = this.#declared(key);
    const capture = sequence.captures.get(key);
    const isBeaten =
      capture &&
      (declared.length > 0
        ? (capture.receivedBy ?? operation) !== operation
        : inherited?.has(capture) && surelySent(sent, key, operation));
    if (!capture || isBeaten) return this.#uncaptured(name, declared, use);
    if (!capture.mayBeUnset) return this.#captured(capture);
    const otherwise = this.#uncaptured(name, declared, { ...use, isGuarded: true });
    const needed = call('fail', ANY, `${name} was not captured`);
    const fallback =
      otherwise.bare && !use.isGuarded ? infix(otherwise.bare, '??', needed, otherwise.bare.kind) : otherwise;
    return this.#captured(capture, fallback);
  }

  #uncaptured(name: string, declared: Declaration[], use: NameUse): PythonValue {
    const { sequence, workflow } = this.frame;
    const key = canonicalName(name);
    // An expression that names itself reads the next strongest.
    const found = declared[declared.indexOf(use.active?.at(-1) as Declaration) + 1];
    if (!found) {
      const isBuiltIn = workflow.edition.isSecond && !this.knows(name);
      if (isBuiltIn && name === 'args') return this.args();
      if (isBuiltIn && name === 'runtime' && workflow.edition.isCertain) return runtimeOver(this.args());
      return this.outside(name, use);
    }
    sequence.declaredReads.add(key);
    if (!isComputed(found)) return this.#value(found, key);
    const isWrittenOut = use.active || declared.length > 1 || sequence.captures.get(key)?.mayBeUnset;
    return isWrittenOut ? this.#evaluate(found, use) : this.#named(found, key, use);
  }

  #captured({ name, kind, hiddenIn, isOutput }: DyngleCapture, fallback?: PythonValue): PythonValue {
    const { sequence, workflow } = this.frame;
    if (hiddenIn) sequence.findings.inlined.add(hiddenIn);
    this.#readsCaptures = true;
    const held = fallback ? infix(variable(name), '??', fallback, common([kind, fallback.kind])) : variable(name, kind);
    if (held.kind.is !== 'str') return held;
    // Our own capture drops only the newlines at the end.
    const value = isOutput && workflow.edition.isSecond ? method(held, 'trimEnd', STR) : held;
    const part = (key: string | number): PythonValue | undefined =>
      typeof key === 'string' ? field(asData(value), key) : undefined;
    return Object.assign(value, { part });
  }

  /** What `send` gave, or else an input. */
  outside(
    name: string,
    { isGuarded, isPrinted }: NameUse,
    accepted = this.frame.operation.accepts.get(canonicalName(name)),
  ): PythonValue {
    const { sequence, sent, workflow } = this.frame;
    const key = canonicalName(name);
    const isOptional = accepted ? accepted.isOptional : (isGuarded ?? false);
    const given = sent && sentField(sent, accepted?.name ?? name);
    if (given) {
      this.#readsCaptures = true;
      if (accepted?.default)
        return withInnerDefaults(infix(given, '??', dataCode(accepted.default), accepted.kind), accepted);
      const whole = accepted ? withInnerDefaults(given, accepted) : given;
      return isOptional ? maybe(whole) : whole;
    }
    sequence.expectsSharing ||= !accepted && sequence.calleeCaptures.has(key);
    const input: DyngleInput = sequence.inputs.get(key) ?? { name: accepted?.name ?? name, isOptional, accepted };
    sequence.inputs.set(key, input);
    // Of two uses, one that needs it decides.
    input.isOptional &&= isOptional;
    sequence.findings.inputs.add(key);
    if (!isPrinted || workflow.calls.get(sequence.operation)?.sends) sequence.findings.data.add(key);
    const value = variable(input.name, input.accepted?.kind ?? (sequence.findings.data.has(key) ? ANY : STR));
    const whole = accepted ? withInnerDefaults(value, accepted) : value;
    return isOptional ? maybe(whole) : whole;
  }

  #value(declaration: Declaration, key: string): PythonValue {
    const { sequence, workflow } = this.frame;
    const { name, node } = declaration;
    const own = sequence.operation.values.get(key);
    const isGlobal = !own && !sequence.variables.has(key) && workflow.values.get(key) === declaration;
    if (sequence.isTaken(key) || !(isGlobal || own === declaration)) return dataCode(node);
    if (isGlobal) sequence.globals.add(declaration);
    else sequence.variables.set(key, { name, draft: mapScalars(node, literalText) });
    return variable(name, kindOfData(node));
  }

  /** An expression under its own name: a variable of the sequence if it never changes, or else of the step. */
  #named(declaration: Declaration, key: string, use: NameUse): PythonValue {
    const { sequence, operation } = this.frame;
    const { name, node } = declaration;
    this.#readsCaptures = false;
    const value = this.#evaluate(declaration, use);
    const { step } = this;
    if (!step || sequence.isTaken(key) || canonicalName(step.captured ?? '') === key) return value;
    const { expr } = value;
    const draft = standingFor(makeScalar('', node.span), expr);
    const isFixed = !this.#readsCaptures && !contains(expr, mayChange) && operation === sequence.operation;
    if (isFixed && isSame(sequence.variables.get(key)?.expr ?? expr, expr))
      sequence.variables.set(key, { name, draft, expr });
    else this.variables.set(name, draft);
    return variable(name, value.kind);
  }

  #evaluate(declaration: Declaration, { active = [] }: NameUse): PythonValue {
    if (active.includes(declaration)) {
      const chain = [...active.slice(active.indexOf(declaration)), declaration].map(({ name }) => name);
      mistake(`these expressions need one another: ${chain.join(' -> ')}`, 'give one of them a value of its own');
    }
    const inner = [...active, declaration];
    if (declaration.section === 'templates') return this.structure(declaration.node, { active: inner });
    return dataCode(declaration.node, (node) => expressionValue(node, this, inner));
  }

  args(): PythonValue {
    this.#readsCaptures ||= this.frame.args !== undefined;
    this.frame.sequence.readsArgs ||= !this.frame.args;
    return (
      this.frame.args ??
      withKind(variable('args'), listOf(this.frame.workflow.calls.has(this.frame.operation) ? ANY : STR))
    );
  }
}

const runtimeOver = (args: PythonValue): PythonValue => ({
  ...table([['args', args]]),
  part: (key) => (key === 'args' ? args : undefined),
});

const partOf = (value: PythonValue, keys: string[]): PythonValue =>
  keys.length === 0
    ? value
    : keys.reduce(
        (of, key) => (/^\d+$/.test(key) ? itemOrBlank(of, Number(key)) : itemOf(of, literal(key))),
        asData(value),
      );

/** Past the end of a list there is empty text. */
function itemOrBlank(value: PythonValue, index: number): PythonValue {
  if (value.kind.is === 'dict') return itemOf(value, literal(`${index}`));
  const isPastEnd = infix(lengthOf(value), '<=', index);
  if (value.kind.is === 'list') return choice(isPastEnd, literal(''), itemOf(value, literal(index)));
  const isList = call('Array.isArray', ANY, value);
  return choice(infix(isList, '&&', isPastEnd), literal(''), python('item', ANY, value, index));
}

export function returnedBy(frame: DyngleFrame): PythonValue | undefined {
  const { returns } = frame.operation;
  const reader = new NameReader(frame);
  const read = (node: Node): PythonValue => (node.kind === 'scalar' ? reader.path(node.text) : reader.structure(node));
  return returns && collectingFaults(frame, returns, () => read(returns));
}
