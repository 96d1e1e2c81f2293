import { makeScalar } from '../../../files/documents/build.ts';
import type { ScalarNode } from '../../../files/documents/node.ts';
import type { Expr } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { contains, isSame } from '../kit/expr.ts';
import { mistake, within } from '../kit/faults.ts';
import type { Draft } from '../kit/native.ts';
import { mapScalars } from '../kit/scalars.ts';
import { literalText, standingFor } from '../kit/template.ts';
import { writtenText } from '../python/library/signature.ts';
import { parse } from '../python/parse.ts';
import { type TextOrValue, textOf } from '../python/render.ts';
import type { PythonScope } from '../python/scope.ts';
import { translate } from '../python/translate.ts';
import { dataCode, field, infix, literal, maybe, type PythonValue, variable, withKind } from '../python/values/code.ts';
import { ANY, kindOfData, listOf, STR } from '../python/values/kinds.ts';
import { itemOf } from '../python/values/operations.ts';
import type { Declaration } from './config.ts';
import { asData, sentField, surelySent } from './sent.ts';
import { collectingFaults, type DyngleCapture, type DyngleFrame, type DyngleInput } from './sequence.ts';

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
    private readonly frame: DyngleFrame,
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

  /** `name` or `name.key.key`. Text is parsed when a key is taken from it. */
  path(path: string, use: NameUse = {}): PythonValue {
    const [name = '', ...keys] = path.split('.');
    if (!/^[A-Za-z_][\w-]*(\.[^\s.[\]()|]+)*$/.test(path) || keys.some((key) => /^\d+$/.test(key)))
      mistake(
        `\`${path}\` is no name of a value`,
        'a template takes a name, or name.key; compute anything else under `expressions`',
      );
    const value = this.#lookUp(name, keys.length > 0 ? { ...use, isPrinted: false } : use);
    return keys.length > 0 ? keys.reduce((of, key) => itemOf(of, literal(key)), asData(value)) : value;
  }

  #lookUp(name: string, use: NameUse): PythonValue {
    const { sequence, operation, workflow, sent, inherited } = this.frame;
    const key = canonicalName(name);
    const layers = [operation.expressions, operation.values, workflow.expressions, workflow.values];
    const declared = layers.flatMap((layer) => layer.get(key) ?? []);
    const capture = sequence.captures.get(key);
    const isBeaten =
      capture &&
      (declared.length > 0
        ? (capture.receivedBy ?? operation) !== operation
        : inherited?.has(capture) && surelySent(sent, key, operation));
    if (capture && !isBeaten) return this.#captured(capture);
    // An expression that names itself reads the next strongest.
    const found = declared[declared.indexOf(use.active?.at(-1) as Declaration) + 1];
    if (!found) return this.outside(name, use);
    sequence.declaredReads.add(key);
    if (!found.isExpression) return this.#value(found, key);
    return use.active || declared.length > 1 ? this.#evaluate(found, use) : this.#named(found, key, use);
  }

  #captured({ name, kind, hiddenIn }: DyngleCapture): PythonValue {
    if (hiddenIn) this.frame.sequence.findings.inlined.add(hiddenIn);
    this.#readsCaptures = true;
    const value = variable(name, kind);
    const part = (key: string | number): PythonValue | undefined =>
      typeof key === 'string' ? field(asData(value), key) : undefined;
    return kind.is === 'str' ? Object.assign(value, { part }) : value;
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
      return accepted?.default
        ? infix(given, '??', dataCode(accepted.default), accepted.kind)
        : isOptional
          ? maybe(given)
          : given;
    }
    const input: DyngleInput = sequence.inputs.get(key) ?? { name: accepted?.name ?? name, isOptional, accepted };
    sequence.inputs.set(key, input);
    // Of two uses, one that needs it decides.
    input.isOptional &&= isOptional;
    sequence.findings.inputs.add(key);
    if (!isPrinted || workflow.calls.get(sequence.operation)?.sends) sequence.findings.data.add(key);
    const value = variable(input.name, input.accepted?.kind ?? (sequence.findings.data.has(key) ? ANY : STR));
    return isOptional ? maybe(value) : value;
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
    return dataCode(declaration.node, (node) =>
      within(node, () => translate(parse(node.text, 'python'), this.#scope(node, [...active, declaration]))),
    );
  }

  #scope(node: ScalarNode, active: Declaration[]): PythonScope {
    const { operation, workflow } = this.frame;
    const lookUp = (name: string, isGuarded: boolean): PythonValue =>
      name === 'args' ? this.#args() : this.#lookUp(name, { isGuarded, active });
    return {
      language: 'python',
      lookUp,
      call: (name, [first, second], { guarded }) => {
        if (!first)
          return [operation, workflow].some(({ expressions }) => expressions.has(name))
            ? lookUp(name, false)
            : undefined;
        if (name === 'format' && !second)
          return textOf(
            within(node, () => this.template(writtenText(first, 'template in `format()`'), node, 0, { active })),
          );
        if (name !== 'get' && name !== 'resolve') return undefined;
        const path = writtenText(first, `name in \`${name}()\``);
        const value = this.path(path, { active, isGuarded: second !== undefined || guarded?.has(path) });
        return second ? infix(value.bare ?? value, '??', second, ANY) : value;
      },
    };
  }

  #args(): PythonValue {
    this.#readsCaptures ||= this.frame.args !== undefined;
    this.frame.sequence.readsArgs ||= !this.frame.args;
    return (
      this.frame.args ??
      withKind(variable('args'), listOf(this.frame.workflow.calls.has(this.frame.operation) ? ANY : STR))
    );
  }
}

export function returnedBy(frame: DyngleFrame): PythonValue | undefined {
  const { returns } = frame.operation;
  return returns && collectingFaults(frame, returns, () => new NameReader(frame).path(returns.text));
}
