import type { Input, Program, Step } from '../../../program/index.ts';
import { keepsRecords } from '../../../program/keeps-records.ts';
import { canonicalName } from '../../../program/name.ts';
import { looksForOrphans } from '../../../program/orphans.ts';
import { siteVariables } from '../../../program/site.ts';
import { traitsOf } from '../../../program/traits.ts';
import { allExpressions, isAction, isBuiltin, stepsIn } from '../../../program/walk.ts';

/** What is known of a program's names, wherever they stand. */
export interface ProgramNames {
  /** Variables that something other than `[variables.defined]` gives a value. */
  bound: Set<string>;
  /** Inputs and captures that are declared as `number`. */
  fractional: Set<string>;
  /** Steps whose record an expression may read. */
  records: Set<string>;
  /** It has `rollback` or `history`. */
  keepsRecords: boolean;
  looksForOrphans: boolean;
}

const inputsIn = ({ body }: Pick<Step, 'body'>): Input[] =>
  body.action === 'sequence' ? body.inputs : body.action === 'prompt' ? [body.input] : [];

function boundBy({ body, variables = [], loop }: Pick<Step, 'body' | 'variables' | 'loop'>): string[] {
  const own = body.action === 'sequence' ? body.variables : (isAction(body) && traitsOf(body).setsVariables) || [];
  const items = loop?.over === 'items' ? loop.as : (loop?.axes.map(({ name }) => name) ?? []);
  return [...[...variables, ...own].map(({ name }) => name), ...items];
}

export function namesOf(program: Program): ProgramNames {
  const steps = stepsIn(...program.entries);
  const holders = [...program.entries, ...steps];
  const inputs = [...program.inputs, ...siteVariables(program), ...holders.flatMap(inputsIn)];
  const captures = steps.flatMap(({ capture, extract = [] }) => [...(capture ? [capture] : []), ...extract]);
  const hostVariables = [program.server, ...program.hosts].flatMap((host) => host?.variables ?? []);
  const numbers = [...inputs.filter(({ type }) => type === 'number'), ...captures.filter(({ as }) => as === 'number')];
  const stepNames = steps.flatMap(({ name }) => (name === undefined ? [] : canonicalName(name)));
  const read = allExpressions(program).flatMap((expr) => {
    if (expr.kind !== 'member' || !isBuiltin(expr.object, 'steps')) return [];
    return expr.key.kind === 'literal' ? canonicalName(String(expr.key.value)) : stepNames;
  });
  return {
    bound: new Set([
      ...holders.flatMap(boundBy),
      ...[...inputs, ...captures, ...hostVariables].map(({ name }) => name),
    ]),
    fractional: new Set(numbers.map(({ name }) => name)),
    records: new Set(read),
    keepsRecords: keepsRecords(program),
    looksForOrphans: looksForOrphans(program),
  };
}
