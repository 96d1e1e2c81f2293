import { own } from '../../../values/operators.ts';
import { unsupported } from '../kit/faults.ts';
import { suggestion } from '../kit/names.ts';
import { FUNCTIONS, GUARDS } from './functions/index.ts';
import { badTemplate, type Operand, type Pipeline } from './pipeline.ts';
import type { Builtin, Scope } from './scope.ts';
import { type Code, constant } from './values/code.ts';
import { equals } from './values/convert.ts';
import { codeOf, index, member, type Term, type Use } from './values/term.ts';

export interface Frame {
  scope: Scope;
  /** `.`, `$` and each `$name`. */
  names: Map<string, Term>;
  /** How many `range`s are around it. */
  depth: number;
}

type Argument = (use: Use) => Term;

/** Inlining variables can double an expression at every step. */
const LONGEST = 100_000;

export const withinLimit = (code: Code): Code =>
  code.js.length > LONGEST
    ? unsupported(`expression of more than ${LONGEST} characters`, 'spread it over several steps')
    : code;

export function evaluate(pipeline: Pipeline, frame: Frame, use: Use): Term {
  const [head, ...operands] = pipeline.at(-1) ?? [];
  if (!head) return badTemplate('a value missing');
  const args = operands.map(
    (operand): Argument =>
      (inner) =>
        termOf(operand, frame, inner),
  );
  if (pipeline.length > 1) args.push((inner) => evaluate(pipeline.slice(0, -1), frame, inner));
  if (args.length === 0) return termOf(head, frame, use);
  if (head.is !== 'name' || head.fields.length > 0 || /^[.$]/.test(head.name))
    return badTemplate('arguments after something that is no function');
  return call(head.name, args, frame, use);
}

function termOf(operand: Operand, frame: Frame, use: Use): Term {
  if (operand.is === 'literal') return constant(operand.value, operand.spelling);
  const base = operand.is === 'group' ? evaluate(operand.pipeline, frame, use) : nameValue(operand.name, frame, use);
  return operand.fields.reduce((term, key) => member(term, key, use), base);
}

const nameValue = (name: string, frame: Frame, use: Use): Term =>
  /^[.$]/.test(name)
    ? (frame.names.get(name) ?? badTemplate(`an undeclared \`${name}\``))
    : (frame.scope.bare(name, use) ?? call(name, [], frame, use));

function call(name: string, args: Argument[], { scope }: Frame, outer: Use): Term {
  const use = { at: outer.at, guarded: outer.guarded || GUARDS.has(name) };
  const [first, ...rest] = args.map((argument) => argument(use));
  const codes = (terms: Term[]): Code[] => terms.map((term) => codeOf(term, use));
  // These look into `vars` and `steps` too, which are no values.
  if (first && (name === 'index' || name === 'get'))
    return codes(rest).reduce<Term>((term, key) => index(term, key, use), first);
  const [key] = name === 'hasKey' ? codes(rest) : [];
  if (first && key) return equals(codeOf(index(first, key, use), use), constant(null), '!==');
  const builtin = functionNamed(name, scope);
  if (args.length < builtin.length - 1) badTemplate(`too few arguments for \`${name}\``);
  return withinLimit(builtin(use, ...codes(first ? [first, ...rest] : [])));
}

function functionNamed(name: string, { functions = {} }: Scope): Builtin {
  const found =
    own(functions, name) ??
    own(
      FUNCTIONS,
      name.replace(/^must(.)/, (_, letter) => letter.toLowerCase()),
    );
  if (found) return found;
  const known = Object.keys({ ...FUNCTIONS, ...functions });
  return unsupported(
    `template function \`${name}\``,
    suggestion(name, known, 'work the value out in a command, and read its output'),
  );
}
