import { own } from '../../../values/operators.ts';
import { unsupported } from '../kit/faults.ts';
import { suggestion } from '../kit/names.ts';
import { FUNCTIONS, GUARDS } from './functions/index.ts';
import { badTemplate, type Pipeline, type PipelineOperand } from './pipeline.ts';
import type { GoFunction, GoTemplateScope } from './scope.ts';
import { equals } from './values/compare.ts';
import { fieldOfTerm, type GoTerm, itemOfTerm, type ValueUse, wholeValue } from './values/term.ts';
import { constant, type GoValue } from './values/value.ts';

export interface TemplateFrame {
  scope: GoTemplateScope;
  /** `.`, `$` and each `$name`. */
  names: Map<string, GoTerm>;
  /** How many `range`s are around it. */
  depth: number;
}

type LazyArgument = (use: ValueUse) => GoTerm;

export function evaluate(pipeline: Pipeline, frame: TemplateFrame, use: ValueUse): GoTerm {
  const [head, ...operands] = pipeline.at(-1) ?? [];
  if (!head) return badTemplate('a value missing');
  const args = operands.map(
    (operand): LazyArgument =>
      (inner) =>
        termOf(operand, frame, inner),
  );
  if (pipeline.length > 1) args.push((inner) => evaluate(pipeline.slice(0, -1), frame, inner));
  if (args.length === 0) return termOf(head, frame, use);
  if (head.is !== 'name' || head.fields.length > 0 || /^[.$]/.test(head.name))
    return badTemplate('arguments after something that is no function');
  return applyFunction(head.name, args, frame, use);
}

function termOf(operand: PipelineOperand, frame: TemplateFrame, use: ValueUse): GoTerm {
  if (operand.is === 'literal') return constant(operand.value, operand.spelling);
  const base = operand.is === 'group' ? evaluate(operand.pipeline, frame, use) : nameValue(operand.name, frame, use);
  return operand.fields.reduce((term, key) => fieldOfTerm(term, key, use), base);
}

const nameValue = (name: string, frame: TemplateFrame, use: ValueUse): GoTerm =>
  /^[.$]/.test(name)
    ? (frame.names.get(name) ?? badTemplate(`an undeclared \`${name}\``))
    : (frame.scope.bare(name, use) ?? applyFunction(name, [], frame, use));

function applyFunction(name: string, args: LazyArgument[], { scope }: TemplateFrame, outer: ValueUse): GoTerm {
  const use = { at: outer.at, guarded: outer.guarded || GUARDS.has(name) };
  const [first, ...rest] = args.map((argument) => argument(use));
  const values = (terms: GoTerm[]): GoValue[] => terms.map((term) => wholeValue(term, use));
  // These look into `vars` and `steps` too, which are no values.
  if (first && (name === 'index' || name === 'get'))
    return values(rest).reduce<GoTerm>((term, key) => itemOfTerm(term, key, use), first);
  const [key] = name === 'hasKey' ? values(rest) : [];
  if (first && key) return equals(wholeValue(itemOfTerm(first, key, use), use), constant(null), '!==');
  const apply = functionNamed(name, scope);
  if (args.length < apply.length - 1) badTemplate(`too few arguments for \`${name}\``);
  return apply(use, ...values(first ? [first, ...rest] : []));
}

function functionNamed(name: string, { functions = {} }: GoTemplateScope): GoFunction {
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
