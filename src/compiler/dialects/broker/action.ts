import type { Node, TableNode } from '../../../files/documents/node.ts';
import { Fields } from '../kit/fields.ts';
import type { Draft, DraftTable } from '../kit/native.ts';
import type { PythonScope } from '../python/scope.ts';
import type { PythonValue } from '../python/values/code.ts';
import type { BrokerScenario } from './scenario.ts';

/** One of Broker's steps, in one iteration. */
export interface ActionRequest {
  action: string;
  arguments: TableNode;
  hosts?: Node;
  isParallel: boolean;
  isInLoop: boolean;
  wantsOutput: boolean;
  /** The scenario goes on if it fails. */
  handlesFailure: boolean;
  /** The step's name. */
  name: string;
  scope: PythonScope;
  scenario: BrokerScenario;
}

export interface BrokerAction {
  /** Its `cwd` or `env` must not reach the steps that recover from its failure. */
  hasOwnSurroundings?: boolean;
  /** Steps that prepare for it. */
  before?: Draft[];
  step: DraftTable;
  after?: Draft[];
  /** Its result, from the record of `step`. */
  output(record: PythonValue): PythonValue;
  /** Variables that `output` reads. */
  variables?(record: PythonValue): DraftTable;
  /** It has a result even when it fails. */
  outlivesFailure?: boolean;
}

export const argumentsOf = <Key extends string>(
  { action, arguments: given, scenario }: ActionRequest,
  keys: Key[],
): Fields<Key> => new Fields(given, `\`arguments\` of \`${action}\``, keys, scenario.translation.diagnostics);
