/** Why a value that is set somewhere is not set on some path. */
export type Cause = keyof typeof CAUSES;

const CAUSES = {
  when: ['but not when this is false', 'set it under `else` too'],
  else: ['but not when this is true', 'set it in both branches'],
  needless: ['but this step is skipped where it is not needed', 'set it before that step too'],
  unnotified: ['but this handler runs only if it is notified', 'set it in a step'],
  allowed: [
    'but this step may fail, and `allow_failure` lets the run go on',
    'set it in an `on-fail` of that step too',
  ],
  'on-fail': ['but this step may fail before that, and then its `on-fail` runs', 'set it before that step'],
  finally: ['but this step may stop before that, and then its `finally` runs', 'set it before that step'],
  file: [
    "but the file's own `on-fail` and `finally` may run before any step has",
    'move this to a block that starts after that step',
  ],
  attempt: ['but an attempt of this step may fail before that', 'set it before that step'],
  'first attempt': ['but that has not happened yet on the first attempt', 'set it before the step that retries'],
  'no failure': ['but only if this step fails', 'set it before that step too'],
  branch: ['but this branch does not wait for that', 'wait for it with `needs`'],
  hosts: ['but only on these hosts', 'set it on every host that reads it'],
} as const;

export const pathNote = (cause: Cause, hosts: string[]): string =>
  CAUSES[cause][0] + (hosts.length > 0 ? `, and not on ${listed(hosts)}` : '');

export const remedy = (cause?: Cause): string => (cause ? `${CAUSES[cause][1]}; or ` : '');

/** Why a name that exists cannot be seen from some place. */
export type Barrier = keyof typeof BARRIERS;

const barrier = (variable: string, step: string, help: string) => ({ variable, step, help });

export const BARRIERS = {
  later: barrier('it is only set later', 'that step has not ended yet', 'move this after the step that it reads'),
  branch: barrier(
    'it is set by a branch that runs alongside',
    'that step runs alongside',
    'wait for that branch with `needs`',
  ),
  iteration: barrier(
    'it belongs to one iteration of a loop',
    'that step is inside a loop',
    'use it inside the loop, or give the loop a `name` and read `steps.NAME.results`',
  ),
  host: barrier(
    'it stays with the host that set it',
    'that step ran on each host by itself',
    'read it in a step with `hosts`, or give the step that has `hosts` a `name` and read `steps.NAME.results`',
  ),
  'host variable': barrier('it is a variable of a host', '', 'read it in a step with `hosts`'),
  caller: barrier(
    "a sequence with its own `steps` table does not see its caller's values",
    "a sequence with its own `steps` table does not see its caller's steps",
    'declare it under the `inputs` of the sequence, and pass it in `with`',
  ),
  call: barrier(
    'it belongs to a sequence',
    'that step belongs to a sequence',
    'give it back with `returns`, and `capture` that',
  ),
  variables: barrier(
    'it belongs to the `variables` of another step',
    '',
    'declare it on a step around both, or under `variables.defined`',
  ),
  entry: barrier(
    'it is set only in another sequence or entry point',
    'that step belongs to another sequence or entry point',
    'set it in this one too, or give a fallback with `??`',
  ),
  root: barrier(
    "the file's own values are worked out before any step runs",
    'no step has run yet',
    "move this to a step's `variables`",
  ),
};

/** The built-in names that exist only in some places, and where. */
export const LOCAL_BUILTINS = {
  host: 'in a step with `hosts`, or when there is a `server`',
  loop: 'in a step with `for_each` or `matrix`',
  error: 'in `on-fail`',
  attempt: 'in a step with `retry`',
  result: 'in the `when`, `until` and `on_retry` of a `retry`',
  steps: 'in steps',
};

export const isLocalBuiltin = (name: string): name is keyof typeof LOCAL_BUILTINS =>
  Object.hasOwn(LOCAL_BUILTINS, name);

export const stepPath = (name: string): string =>
  /^[A-Za-z_]\w*$/.test(name) ? `steps.${name}` : `steps[${JSON.stringify(name)}]`;

export function listed(names: string[]): string {
  const shown = names.slice(0, 6).map((name) => `\`${name}\``);
  if (names.length > shown.length) shown.push(`${names.length - shown.length} more`);
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}
