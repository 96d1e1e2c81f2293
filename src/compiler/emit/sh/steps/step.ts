import type { Binding, Call, Expr, Step } from '../../../../program/index.ts';
import { canonicalName } from '../../../../program/name.ts';
import { isAction, runsOnHost } from '../../../../program/walk.ts';
import { emitAction } from '../actions/index.ts';
import type { Code } from '../code.ts';
import { defineInput } from '../inputs.ts';
import { quote, slotOf } from '../words.ts';
import { outputParts, streamSettings } from './outputs.ts';
import { conditionPart, declareVariables, type Parts, valuePart } from './parts.ts';
import { fanOutParts, loopParts, retryParts } from './repetition.ts';

/** The runtime never asks `has_part` about these, so a step does not list them. */
const CALLED_UNASKED = ['run', 'sequence', 'unknown_outputs', 'unmet', 'items', 'hosts'];

/** Writes a function for each step, and a command that runs them all. */
export function emitSteps(steps: Step[], code: Code, runner = 'run_steps'): void {
  const names = steps.map((step) => defineStep(step, code));
  code.line([runner, ...names].join(names.length > 3 ? ' \\\n        ' : ' '));
}

const stepsPart = (steps: Step[] | undefined, code: Code): Parts[string] => steps && (() => emitSteps(steps, code));

function defineStep(step: Step, outer: Code): string {
  const write = (code: Code): void => {
    const parts = Object.entries(partsOf(step, code)).filter(([, part]) => part !== undefined);
    const options = parts.map(([name]) => name).filter((name) => !CALLED_UNASKED.includes(name));
    code.part('about', () => describeStep(step, options, code));
    for (const [name, part] of parts) code.part(quote(name), part as () => void);
  };
  return outer.script.define(`step_${step.id}_${step.name ?? step.body.action}`, step.label, write, step.at);
}

function describeStep(step: Step, options: string[], code: Code): void {
  const { id, body, at, label, name, needs } = step;
  const words = [id, body.action, `${at.file}:${at.line}`, label, ...(options.length > 0 ? [options.join(' ')] : [])];
  const record =
    name !== undefined && code.script.names.records.has(canonicalName(name)) && slotOf(canonicalName(name));
  const settings = Object.entries({
    name,
    record,
    ...streamSettings(step),
    needs: needs?.join(' '),
    is_remote: isAction(body) && runsOnHost(body) && '1',
    is_allowed: step.allowFailure && '1',
    hosts: step.hosts && 'on_hosts',
    loop: step.loop && 'run_loop',
    retry: step.retry && 'with_retry',
    timer: step.timeout && 'with_timeout',
  }).flatMap(([setting, value]) => (value ? `_step_${setting}=${quote(value)}` : []));
  code.line(`step ${words.map(quote).join(' ')}`);
  if (settings.length > 0) code.line(settings.join(' '));
}

function partsOf(step: Step, code: Code): Parts {
  const { variables, when, env, cwd, body, errorMessage } = step;
  const setEnv = ({ name, value }: Binding): void => code.line(`pin_env ${quote(name)} ${code.text(value)}`);
  return {
    ...(step.hosts && fanOutParts(step.hosts, code)),
    ...(step.loop && loopParts(step.loop, code)),
    variables: variables && (() => declareVariables(variables, code)),
    when: conditionPart(when, code),
    env: env && (() => env.forEach(setEnv)),
    cwd: cwd && (() => code.line(`enter_folder ${code.text(cwd)}`)),
    ...(step.retry && { ...retryParts(step.retry, code), 'on-retry': stepsPart(step.retry.onRetry, code) }),
    timeout: valuePart(step.timeout, code),
    max_parallel: valuePart(body.action === 'parallel' ? body.maxParallel : undefined, code),
    run: () => emitBody(step, code),
    sequence: body.action === 'sequence' ? () => emitCalled(body, code) : undefined,
    ...outputParts(step, code),
    error_message: errorMessage && (() => code.line(`_r=${code.text(errorMessage)}`)),
    else: stepsPart(step.else, code),
    'on-fail': stepsPart(step.onFail, code),
    finally: stepsPart(step.finally, code),
  };
}

function emitBody({ body }: Step, code: Code): void {
  if (isAction(body)) emitAction(body, code);
  else if (body.action === 'parallel') emitSteps(body.steps, code, 'run_parallel');
  else if (body.action === 'steps')
    emitSteps(body.steps, code, body.sequence === undefined ? undefined : 'with_own_env run_steps');
  else {
    const given = (name: string, value: Expr): string[] => [
      quote(name),
      code.value(value, 'or_unknown_slot "$_unknown"'),
    ];
    code.line(['make_table', ...body.with.flatMap(({ name, value }) => given(name, value))].join(' '));
    code.run('run_call "$_r"');
  }
}

function emitCalled(call: Call, code: Code): void {
  if (call.inputs.length > 0) code.run('take_inputs', ...call.inputs.map((input) => defineInput(input, code.script)));
  emitSequence(call, code);
}

/** A table sequence, in a scope that holds its inputs. */
export function emitSequence({ variables, env, steps, returns }: Call, code: Code): void {
  declareVariables(variables, code);
  for (const { name, value } of env)
    code.block(
      `if ! is_pinned ${quote(name)}; then`,
      () => code.line(`set_env ${quote(name)} ${code.text(value)}`),
      'fi',
    );
  emitSteps(steps, code);
  if (!returns) return;
  code.line('! stops_run || return 0');
  code.result(returns, 'or_unknown_slot "$_unknown"');
  code.line('returns "$_r"');
}
