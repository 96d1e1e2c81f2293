// The step option `sudo`. It is settled here, so each action of the Program says for itself whom it acts as.

import type { Node } from '../../../files/documents/node.ts';
import type { Action, Binding, Call, Expr, Step } from '../../../program/index.ts';
import { runsOnHost } from '../../../program/walk.ts';
import { sudoUser } from '../../../values/sudo-user.ts';
import type { StepNode } from '../../schema/nodes.ts';
import { lowerSudo } from '../actions/file-options.ts';
import type { Place } from '../context.ts';
import { checkNow } from '../values.ts';

/** A scenario cannot write this name, so no step inside can take it over. */
const VARIABLE = 'sudo#step';

/** The place inside a step. A `sudo` that only the run knows is worked out once, as a last variable of the step. */
export function withStepSudo({ fields }: StepNode, outer: Place): { place: Place; variables: Binding[] } {
  if (!fields.sudo) return { place: outer, variables: [] };
  const place = { ...outer, writtenSudo: fields.sudo };
  const sudo = lowerSudo(fields.sudo, place);
  if (typeof sudo !== 'object') return { place: { ...place, sudo }, variables: [] };
  if (sudo.kind === 'literal') {
    const user = checkNow(() => sudoUser(String(sudo.value)), fields.sudo.span, place);
    return { place: { ...place, sudo: user === undefined ? undefined : sudo }, variables: [] };
  }
  const variable: Expr = { kind: 'variable', name: VARIABLE, at: sudo.at };
  return { place: { ...place, sudo: variable }, variables: [{ name: VARIABLE, value: sudo, at: sudo.at }] };
}

/** An action's own `sudo` wins, and `remote_sudo` always names its user itself. */
export function withInheritedSudo(action: Action, written: Node, { sudo }: Place): Action {
  const hasOwn = action.action === 'remote_sudo' || (written.kind === 'table' && isOwnField(action, written));
  if (!sudo || hasOwn || !runsOnHost(action)) return action;
  // The checks note what they find by expression, so each use has its own.
  return { ...action, sudo: sudo === true ? sudo : { ...sudo } } as Action;
}

/** A task's table holds its step options too, and `sudo` is no field of a command. */
const isOwnField = (action: Action, { keys }: { keys: Map<string, unknown> }): boolean =>
  !('command' in action) && keys.has('sudo');

/** A sequence written as a table sees none of its caller's variables, so it gets this one as an input. */
export function passingSudo(call: Call, { sudo }: Place, at: Step['at']): Call {
  if (typeof sudo !== 'object' || sudo.kind !== 'variable') return call;
  return {
    ...call,
    inputs: [...call.inputs, { name: VARIABLE, written: 'sudo', type: 'any', at }],
    with: [...call.with, { name: VARIABLE, value: { ...sudo }, at }],
  };
}
