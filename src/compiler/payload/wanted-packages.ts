// Which packages the `package` steps may ask of their `from` folders, as far as that is known before a run.

import type { SourcePath } from '../../files/source.ts';
import type { Binding, Expr, OperationAction, Program, Span, Step } from '../../program/index.ts';
import { isBuiltin, isExpr, keyOf } from '../../program/walk.ts';
import { constantOf, exprOfValue } from '../../values/constants.ts';
import { RunError } from '../../values/errors.ts';
import { convertInput } from '../../values/input.ts';
import { toText } from '../../values/text.ts';
import type { Table, Value } from '../../values/value.ts';
import { NOWHERE } from '../diagnostics/nowhere.ts';
import { type ActionInContext, actionsOf } from './actions.ts';
import { type Combination, forEachCombination, NotKnown } from './combinations.ts';
import { fold, type StaticScope } from './fold.ts';
import { isRuledOut } from './plan.ts';

/** What one run of a step asks for. Its packages are installed together. */
export interface WantedPackages {
  folder: SourcePath;
  /** Each may have its version, as in `nginx=1.22*`. */
  names: string[];
  /** Empty unless the step names one. */
  manager: string;
  at: Span;
}

/** A step whose packages or folder only a run can tell. */
export interface UnknownPackages {
  /** Absent if that is what is unknown. */
  folder?: SourcePath;
  cause: string;
  at: Span;
}

type FolderAction = OperationAction & Required<Pick<OperationAction, 'source'>>;

export const installsFromFolder = (body: Step['body']): body is FolderAction =>
  body.action === 'operation' && body.operation === 'package' && body.source !== undefined;

/** `facts` are those that every host is taken to have. */
export function wantedPackages(written: Program, facts: Table): (WantedPackages | UnknownPackages)[] {
  const program = withFacts(written, facts);
  return program.entries.flatMap((entry) => {
    // An input's default may name a package, but it rules no step out: the site may give another value.
    const scopes = actionsOf(entry, withDefaultsFixed(program)).map(({ scope }) => scope);
    return actionsOf(entry, program).flatMap((action, index) => wantedBy(action, scopes[index] ?? action.scope));
  });
}

function wantedBy({ step, conditions }: ActionInContext, scope: StaticScope): (WantedPackages | UnknownPackages)[] {
  const { body, at } = step;
  if (!installsFromFolder(body)) return [];
  const results = forEachCombination((combination) => {
    if (isRuledOut(conditions, combination)) return undefined;
    let folder: SourcePath | undefined;
    try {
      folder = { ...body.source, path: toText(fold(body.source.path, scope, combination)) };
      return { folder, ...packagesOf(body, scope, combination), at };
    } catch (error) {
      if (error instanceof NotKnown) return { folder, cause: error.cause, at };
      if (error instanceof RunError) return { folder, cause: 'a value that may be missing', at };
      throw error;
    }
  });
  return results.flatMap((result) => (result instanceof NotKnown ? { cause: result.cause, at } : (result ?? [])));
}

function packagesOf(
  { fields }: OperationAction,
  scope: StaticScope,
  combination: Combination,
): Pick<WantedPackages, 'names' | 'manager'> {
  const field = (wanted: string): Value => {
    const binding = fields.find(({ name }) => name === wanted);
    return binding ? fold(binding.value, scope, combination) : '';
  };
  const version = toText(field('version'));
  const names = [field('name')].flat(2).flatMap((item) => toText(item).trim() || []);
  return {
    names: names.map((name) => (version && !name.includes('=') ? `${name}=${version}` : name)),
    manager: toText(field('manager')),
  };
}

function withFacts(program: Program, facts: Table): Program {
  const fill = (_: string, part: unknown): unknown => {
    if (typeof part !== 'object' || part === null || !isExpr(part)) return part;
    const name = part.kind === 'member' && isBuiltin(part.object, 'facts') ? keyOf(part) : undefined;
    return name !== undefined && Object.hasOwn(facts, name) ? exprOfValue(facts[name], part.at ?? NOWHERE) : part;
  };
  return program.facts ? JSON.parse(JSON.stringify(program, fill)) : program;
}

/** An input with `choices` stays as it is, since each of them is tried. */
function withDefaultsFixed(program: Program): Program {
  const fixed = program.inputs.flatMap((input): Binding[] => {
    if (!input.default || input.choices || input.type === 'boolean' || input.secret) return [];
    const constant = constantOf(input.default);
    const value: Expr = constant === undefined ? input.default : exprOfValue(convertInput(input, constant), NOWHERE);
    return [{ name: input.name, value }];
  });
  return { ...program, variables: [...fixed, ...program.variables] };
}
