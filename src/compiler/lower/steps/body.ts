import type { Node } from '../../../files/documents/node.ts';
import { resultTraitsOf } from '../../../operations/traits.ts';
import type { Body } from '../../../program/index.ts';
import { traitsOf } from '../../../program/traits.ts';
import { isAction, runsOnHost } from '../../../program/walk.ts';
import { toCount } from '../../../values/settings.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import type { StepNode } from '../../schema/nodes.ts';
import { rejectBoth, rejectIdle } from '../actions/fields.ts';
import { isActionName, lowerAction } from '../actions/index.ts';
import { flagOf, maybeText } from '../bindings.ts';
import type { Place } from '../context.ts';
import { lowerOption } from '../values.ts';
import { lowerGuards } from './knowing.ts';
import { lowerSteps } from './lists.ts';
import { lowerBranches } from './parallel.ts';
import { lowerWatching } from './probes.ts';
import { lowerMaxParallel } from './repetition.ts';
import { lowerSequenceStep } from './sequence.ts';
import { withInheritedSudo } from './sudo.ts';

const COMPOUND_KEYS = ['task', 'sequence', 'steps', 'parallel', 'flush'];

export const bodyKeys = ({ keys }: StepNode): string[] =>
  [...keys.keys()].filter((key) => isActionName(key) || COMPOUND_KEYS.includes(key));

/** Two operations have names that are likelier meant as fields. */
function adviceOnTwo(first: string, second: string): string {
  const hasKeys = (...keys: string[]): boolean => keys.includes(first) && keys.includes(second);
  if (hasKeys('remote', 'user') || hasKeys('remote_sudo', 'user'))
    return 'to run the command as that user, give the name as `sudo`';
  return hasKeys('user', 'group') ? '`group` belongs inside `user`' : 'a step does one thing: make it two steps';
}

/** What the step does; undefined when that was reported as broken. */
export function lowerBody(node: StepNode, id: string, place: Place): Body | undefined {
  const { fields } = node;
  const [key, ...others] = bodyKeys(node);
  if (key === undefined) return node.damaged ? undefined : place.lowering.report(messages.noAction(), node.span);
  for (const other of others) rejectBoth(node, key, other, adviceOnTwo(key, other), place);
  if (key !== 'sequence') rejectIdle(node, 'with', 'a step that runs a `sequence`; a task takes `variables`', place);
  if (key === 'sequence') return lowerSequenceStep(node, `${id}.`, place);
  if (key === 'steps') return fields.steps && { action: 'steps', steps: lowerSteps(fields.steps, `${id}.`, place) };
  if (key === 'flush') return { action: 'steps', steps: [] };
  if (key === 'parallel') {
    const isOwnLimit = !(fields.hosts || fields.for_each || fields.matrix);
    const maxParallel = isOwnLimit ? lowerMaxParallel(fields, place) : undefined;
    const steps = fields.parallel && lowerBranches(fields.parallel, `${id}.`, place);
    return steps && { action: 'parallel', steps, maxParallel, ...(flagOf(fields.fail_fast) && { failFast: true }) };
  }
  const written = isActionName(key) ? fields[key] : undefined;
  const inAction = fields.ready ? { ...place, keepsRunning: true } : place;
  const lowered = isActionName(key) && written ? lowerAction(key, written as Node, inAction) : undefined;
  const action = lowered && withInheritedSudo(lowered, written as Node, place);
  if (!action || !('command' in action)) return action;
  const { gpus, cpus } = fields.resources?.fields ?? {};
  const resources = fields.resources && {
    gpus: lowerOption(gpus, place, 'gpus', (value, what) => toCount(value, what, 0)),
    cpus: lowerOption(cpus, place, 'cpus', toCount),
  };
  const stdin = maybeText(fields.stdin, place);
  return { ...action, stdin, resources, ...lowerGuards(fields, place), ...lowerWatching(node, place) };
}

/** An option that its step would ignore is a mistake. */
export function checkOptionsFit(node: StepNode, body: Body, place: Place): void {
  const { when, for_each, matrix, hosts } = node.fields;
  const command = isAction(body) && 'command' in body ? body : undefined;
  const isPiped = command !== undefined && !command.interactive && !command.detach;
  const hasOutput = body.action === 'sequence' ? body.returns !== undefined : traitsOf(body).hasOutput;
  const piped = 'a command that is not detached or interactive';
  const output = 'a command that is not detached or interactive, an `http` request, or a sequence with `returns`';
  const { changed_when, applied, flush } = node.fields;
  const mayChange = isAction(body) ? resultTraitsOf(body).reportsChanges || changed_when || applied : !flush;
  const rules: [option: string, fits: unknown, needs: string][] = [
    ['else', when, '`when`'],
    ['as', for_each, '`for_each`'],
    ['until', for_each ?? matrix, '`for_each` or `matrix`; to repeat one step, write retry = { attempts, until }'],
    ['batch', hosts, '`hosts`'],
    ['max_failures', hosts, '`hosts`'],
    [
      'lockstep',
      hosts && (body.action === 'steps' || body.action === 'sequence'),
      '`hosts`, and `steps` or a `sequence`',
    ],
    ['delegate', !isAction(body) || runsOnHost(body), 'a step that acts on a host, or that holds steps'],
    ['once', body.action !== 'environ', 'a step whose result hosts can share; each has an environment of its own'],
    ['max_parallel', hosts ?? for_each ?? matrix ?? body.action === 'parallel', '`hosts`, a loop or `parallel`'],
    ['sudo', !isAction(body) || runsOnHost(body), 'a step that acts on a host, or that holds steps'],
    ['undo', command, 'a command; scc knows by itself how to reverse operations and file actions'],
    ['fail_fast', body.action === 'parallel', '`parallel`'],
    ['stdin', isPiped, piped],
    ['ready', isPiped, piped],
    ['broken', isPiped, piped],
    ['log', isPiped, piped],
    ['creates', command, 'a command'],
    ['removes', command, 'a command'],
    ['unless', command, 'a command'],
    ['read_only', command, 'a command'],
    ['changed_when', command, 'a command'],
    ['notify', mayChange, 'a step that can report a change; a command does with `changed_when`, `creates` or `unless`'],
    ['resources', command && command.action !== 'local', 'a remote command'],
    ['capture', hasOutput, output],
    ['extract', hasOutput, output],
  ];
  for (const [option, fits, needs] of rules) if (!fits) rejectIdle(node, option, needs, place);
  rejectBoth(node, 'for_each', 'matrix', 'put one loop inside the other with `steps`', place);
  if (!flagOf(node.fields.lockstep)) return;
  for (const option of ['delegate', 'once'])
    rejectBoth(node, 'lockstep', option, `put \`${option}\` on the inner steps`, place);
}
