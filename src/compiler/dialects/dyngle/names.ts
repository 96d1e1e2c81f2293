import { makeScalar } from '../../../files/documents/build.ts';
import type { Node } from '../../../files/documents/node.ts';
import type { Expr } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { contains, isSame } from '../kit/expr.ts';
import { mistake } from '../kit/faults.ts';
import type { Draft } from '../kit/native.ts';
import { mapScalars } from '../kit/scalars.ts';
import { literalText, standingFor } from '../kit/template.ts';
import {
  call,
  dataCode,
  field,
  infix,
  maybe,
  method,
  type PythonValue,
  table,
  variable,
  withKind,
} from '../python/values/code.ts';
import { ANY, common, kindOfData, listOf, STR } from '../python/values/kinds.ts';
import { withInnerDefaults } from './accepts.ts';
import { type Declaration, isComputed } from './config.ts';
import { expressionValue } from './expressions.ts';
import { partOf } from './paths.ts';
import { asData, sentField, surelySent } from './sent.ts';
import { collectingFaults, type DyngleCapture, type DyngleFrame, type DyngleInput } from './sequence.ts';
import { structure } from './templates.ts';

const mayChange = (expr: Expr): boolean =>
  expr.kind === 'call' && /^(Python\.(now|isFile|isDir)|exists|readFile)$/.test(expr.name);

export interface NameUse {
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
    if (declaration.section === 'templates') return structure(this, declaration.node, { active: inner });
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

export function returnedBy(frame: DyngleFrame): PythonValue | undefined {
  const { returns } = frame.operation;
  const reader = new NameReader(frame);
  const read = (node: Node): PythonValue => (node.kind === 'scalar' ? reader.path(node.text) : structure(reader, node));
  return returns && collectingFaults(frame, returns, () => read(returns));
}
