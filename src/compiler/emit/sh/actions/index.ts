import type { Action, ActionOf } from '../../../../program/index.ts';
import type { Code } from '../expressions/code.ts';
import { emit as assert } from './assert.ts';
import { emit as checkin } from './checkin.ts';
import { emit as checkout } from './checkout.ts';
import { emit as command } from './command.ts';
import { emit as commit } from './commit.ts';
import type { Emit } from './emit.ts';
import { emit as environ } from './environ.ts';
import { emit as exit } from './exit.ts';
import { emit as fetch } from './fetch.ts';
import { emit as http } from './http.ts';
import { emit as operation } from './operation.ts';
import { emit as print } from './print.ts';
import { emit as prompt } from './prompt.ts';
import { emit as reconnect } from './reconnect.ts';
import { emit as set } from './set.ts';
import { emit as upload } from './upload.ts';
import { emit as write } from './write.ts';

type Emitters = { [Name in Action['action']]: Emit<ActionOf<Name>> };

export function emitAction(action: Action, code: Code): void {
  const emitters: Emitters = {
    // One line an action.
    local: command,
    remote: command,
    remote_sudo: command,
    operation,
    sftp_copy: upload,
    sftp_fetch: fetch,
    write,
    http,
    checkout,
    checkin,
    assert,
    set,
    print,
    prompt,
    environ,
    exit,
    reconnect,
    commit,
  };
  (emitters[action.action] as Emit<Action>)(action, code);
}
