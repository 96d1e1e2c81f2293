import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import { isOperationName, type OperationName } from '../../../operations/all.ts';
import type { Action } from '../../../program/index.ts';
import type { Place } from '../context.ts';
import { lowerCommit } from '../rollback.ts';
import { lowerCommandAction } from './command.ts';
import { type ActionNode, longForm } from './fields.ts';
import { lowerFetch, lowerUpload, lowerWrite } from './files.ts';
import { lowerHttp } from './http.ts';
import { lowerOperation } from './operation.ts';
import { lowerCheckin, lowerCheckout } from './providers.ts';
import { lowerAssert, lowerEnviron, lowerExit, lowerPrint, lowerPrompt, lowerReconnect, lowerSet } from './steering.ts';

type BuiltInName = Exclude<Action['action'], 'operation'>;

interface Lowerer<Name extends BuiltInName> {
  /** The field that the short form stands for. */
  short?: string;
  lower(node: ActionNode<Name>, place: Place): Action | undefined;
}

const ACTIONS: { [Name in BuiltInName]: Lowerer<Name> } = {
  local: { short: 'command', lower: (node, place) => lowerCommandAction('local', node, place) },
  remote: { short: 'command', lower: (node, place) => lowerCommandAction('remote', node, place) },
  remote_sudo: { short: 'command', lower: (node, place) => lowerCommandAction('remote_sudo', node, place) },
  sftp_copy: { lower: lowerUpload },
  sftp_fetch: { lower: lowerFetch },
  write: { lower: lowerWrite },
  http: { short: 'url', lower: lowerHttp },
  assert: { short: 'that', lower: lowerAssert },
  set: { lower: lowerSet },
  print: { short: 'text', lower: lowerPrint },
  prompt: { lower: lowerPrompt },
  environ: { lower: lowerEnviron },
  exit: { short: 'code', lower: lowerExit },
  reconnect: { lower: lowerReconnect },
  commit: { lower: (node, place) => lowerCommit(node as unknown as ScalarNode, place) },
  checkout: { short: 'provider', lower: lowerCheckout },
  checkin: { short: 'provider', lower: lowerCheckin },
};

/** Whether a step's key names an action, which an operation is too. */
export const isActionName = (key: string): key is BuiltInName | OperationName =>
  Object.hasOwn(ACTIONS, key) || isOperationName(key);

/** Undefined when it is too broken to go on with. */
export function lowerAction(name: BuiltInName | OperationName, node: Node, place: Place): Action | undefined {
  if (isOperationName(name)) return lowerOperation(name, node, place);
  const { short, lower } = ACTIONS[name] as Lowerer<BuiltInName>;
  return lower((node.kind === 'table' || !short ? node : longForm(short, node)) as ActionNode<BuiltInName>, place);
}
