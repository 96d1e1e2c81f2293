import type { Action, ActionOf } from '../../../../runtime/program/index.ts';
import type { Code, Emit } from '../code.ts';
import { emit as assert } from './assert.ts';
import { emit as command } from './command.ts';
import { environ, exit, print, prompt, set } from './steering.ts';

type Emitters = { [Name in Action['action']]?: Emit<ActionOf<Name>> };

export function emitAction(action: Action, code: Code): void {
  const emitters: Emitters = {
    // One line an action.
    local: command,
    remote: command,
    remote_sudo: command,
    assert,
    set,
    print,
    prompt,
    environ,
    exit,
  };
  const emit = emitters[action.action] as Emit<Action> | undefined;
  if (emit) emit(action, code);
  else code.refuse(`the \`${action.action}\` action`);
}
