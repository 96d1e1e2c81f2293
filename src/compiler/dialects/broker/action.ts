import type { Node, TableNode } from '../../read/node.ts';
import { Fields } from '../kit/fields.ts';
import type { Draft, DraftTable } from '../kit/native.ts';
import type { Scope } from '../python/scope.ts';
import type { Code } from '../python/values/code.ts';
import type { Scenario } from './scenario.ts';

/** One of Broker's steps, in one iteration. */
export interface Request {
  action: string;
  arguments: TableNode;
  hosts?: Node;
  isParallel: boolean;
  isInLoop: boolean;
  wantsOutput: boolean;
  /** The step's name. */
  name: string;
  scope: Scope;
  scenario: Scenario;
}

export interface Action {
  /** Steps that prepare for it. */
  before?: Draft[];
  step: DraftTable;
  after?: Draft[];
  /** Its result, from the record of `step`. */
  output(record: Code): Code;
  /** Variables that `output` reads. */
  variables?(record: Code): DraftTable;
  /** It has a result even when it fails. */
  outlivesFailure?: boolean;
}

export const argumentsOf = <Key extends string>(
  { action, arguments: given, scenario }: Request,
  keys: Key[],
): Fields<Key> => new Fields(given, `\`arguments\` of \`${action}\``, keys, scenario.translation.diagnostics);
