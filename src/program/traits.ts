import type { Action, ActionOf, CommandAction } from './action.ts';
import type { Expr, LocalPath } from './expression.ts';
import type { Span } from './span.ts';
import { INTEGER, listOf, STRING, STRING_TABLE, type Type, UNKNOWN } from './type.ts';

/** What scc must know about any action without running it. A trait that is absent does not apply. */
export interface Traits {
  runsOnHost?: boolean;
  /** True for root, or the user that it acts as. */
  sudo?: true | Expr;
  /** It has a stdout for `capture` and `extract`. */
  hasOutput?: boolean;
  /** Its `changed` can be true. */
  reportsChanges?: boolean;
  /** Its own fields in `steps.NAME`. */
  result?: Record<string, Type>;
  setsVariables?: { name: string; at?: Span; secret?: boolean }[];
  /** The local file that it uploads or runs, which a bundle may carry. */
  readsFile?: LocalPath;
  /** Where it writes, leaving aside whatever a command may do. With no `path`, that could be anywhere. */
  writes?: { on: 'this machine' | 'the host'; path?: Expr; mayBeFolder?: boolean };
  /** It runs a provider's commands on this machine. */
  callsProvider?: boolean;
}

const STREAMS = { stdout: STRING, stderr: STRING };

const RESPONSE = {
  stdout: STRING,
  url: STRING,
  method: STRING,
  status_code: INTEGER,
  headers: STRING_TABLE,
  body: STRING,
  json: UNKNOWN,
};

const commandTraits = ({ command, interactive, detach, guards, readOnly }: CommandAction): Traits => ({
  reportsChanges: guards && !readOnly,
  hasOutput: !interactive && !detach,
  result: STREAMS,
  readsFile: command.form === 'file' ? command.file : undefined,
});

const providerTraits = (): Traits => ({ callsProvider: true, reportsChanges: true, result: { hosts: listOf(STRING) } });

const TRAITS: { [Name in Action['action']]: (action: ActionOf<Name>) => Traits } = {
  local: commandTraits,
  remote: (action) => ({ runsOnHost: true, sudo: action.sudo, ...commandTraits(action) }),
  remote_sudo: (action) => ({ runsOnHost: true, sudo: action.user ?? true, ...commandTraits(action) }),
  operation: ({ sudo, source, output }) => ({
    runsOnHost: true,
    sudo,
    hasOutput: output !== undefined,
    readsFile: source,
    writes: { on: 'the host' },
  }),
  sftp_copy: ({ source, destination, sudo }) => ({
    runsOnHost: true,
    sudo,
    reportsChanges: true,
    readsFile: source,
    writes: { on: 'the host', path: destination, mayBeFolder: true },
  }),
  sftp_fetch: ({ destination, sudo }) => ({
    runsOnHost: true,
    sudo,
    reportsChanges: true,
    writes: { on: 'this machine', path: destination, mayBeFolder: true },
  }),
  write: ({ destination, remote, sudo }) => ({
    runsOnHost: remote,
    sudo,
    reportsChanges: true,
    writes: { on: remote ? 'the host' : 'this machine', path: destination },
  }),
  http: () => ({ hasOutput: true, result: RESPONSE }),
  assert: () => ({}),
  set: ({ variables }) => ({ setsVariables: variables }),
  print: () => ({ hasOutput: true, result: STREAMS }),
  prompt: ({ input }) => ({ setsVariables: [input] }),
  environ: () => ({}),
  exit: () => ({}),
  reconnect: () => ({ runsOnHost: true }),
  commit: () => ({}),
  checkout: providerTraits,
  checkin: providerTraits,
};

/** A block, a `parallel` or a call has no traits of its own. */
export function traitsOf(body: Action | { steps: unknown }): Traits {
  return 'steps' in body ? {} : (TRAITS[body.action] as (action: Action) => Traits)(body);
}
