import { leavesCommandRunning } from '../../../../program/background.ts';
import type { Binding, Input } from '../../../../program/index.ts';
import { canonicalName } from '../../../../program/name.ts';
import {
  isStoredAction,
  type ProcedureCall,
  type StoredBody,
  type StoredSequence,
  type StoredStep,
  shownAction,
} from '../../../../program/procedures.ts';
import { fileAndLine } from '../../../../program/span.ts';
import { traitsOf } from '../../../../program/traits.ts';
import { emitAction } from '../actions/index.ts';
import type { Code } from '../expressions/code.ts';
import { defineInput } from '../inputs.ts';
import { quote, slotOf } from '../words.ts';
import { handlerParts, handlerSettings, recordParts } from './handlers.ts';
import { outputParts, streamSettings } from './outputs.ts';
import { conditionPart, declareVariables, type Parts, valuePart } from './parts.ts';
import { procedureFunction } from './procedure-name.ts';
import { fanOutParts, loopParts, retryParts } from './repetition.ts';
import { rollbackParts } from './rollback.ts';

/** The runtime never asks `has_part` about these, so a step does not list them. */
const UNLISTED_PARTS = ['run', 'sequence', 'unknown_outputs', 'unmet', 'items', 'hosts', 'rollback', 'resolved_undo'];

const listRunner = (steps: StoredStep[]): string =>
  steps.some(leavesCommandRunning) ? 'keeping run_steps' : 'run_steps';

/** Writes a function for each step, and a command that runs them all. */
export function emitSteps(steps: StoredStep[], code: Code, runner = listRunner(steps)): void {
  const names = steps.map((step) => defineStep(step, code));
  code.line([runner, ...names].join(names.length > 3 ? ' \\\n        ' : ' '));
}

const stepsPart = (steps: StoredStep[] | undefined, code: Code): Parts[string] =>
  steps && (() => emitSteps(steps, code));

export function defineStep(step: StoredStep, outer: Code): string {
  const write = (code: Code): void => {
    const parts = Object.entries(partsOf(step, code)).filter(([, part]) => part !== undefined);
    const options = parts.map(([name]) => name).filter((name) => !UNLISTED_PARTS.includes(name));
    code.part('about', () => describeStep(step, options, code));
    for (const [name, part] of parts) code.part(quote(name), part as () => void);
  };
  const name = `step_${step.id}_${step.name ?? shownAction(step.body)}`;
  return outer.script.define(name, `${fileAndLine(step.at)}: ${step.label}`, write, step.at);
}

function describeStep(step: StoredStep, options: string[], code: Code): void {
  const { id, body, at, label, name, needs } = step;
  const words = [id, shownAction(body), fileAndLine(at), label, ...(options.length > 0 ? [options.join(' ')] : [])];
  const record =
    name !== undefined && code.script.names.records.has(canonicalName(name)) && slotOf(canonicalName(name));
  const loop = step.loop && (step.rollback ? 'run_loop_with_rollback' : 'run_loop');
  const { around, closing } = handlerSettings(step, code.script.names);
  const settings = Object.entries({
    name,
    record,
    ...streamSettings(step),
    needs: needs?.join(' '),
    is_remote: isStoredAction(body) && traitsOf(body).runsOnHost && '1',
    is_allowed: step.allowFailure && '1',
    watch: step.isRepeated && 'watch_handler',
    hosts: step.hosts && 'on_hosts',
    pool: step.hosts?.lockstep && 'run_in_lockstep',
    loop: step.once ? 'run_for_first_host' : loop,
    once: step.once && (loop ?? 'run_once'),
    guard: step.rollback && 'inside_rollback',
    retry: step.retry && 'with_retry',
    around,
    closing: !step.delegate && closing,
    enter: step.delegate && ['delegating', step.delegate.hasNested ? 'nested' : 'alone', closing].join(' ').trim(),
    judge: step.changedWhen && 'judge_change',
    timer: step.timeout && 'with_timeout',
  }).flatMap(([setting, value]) => (value ? `_step_${setting}=${quote(value)}` : []));
  code.line(`step ${words.map(quote).join(' ')}`);
  if (settings.length > 0) code.line(settings.join(' '));
}

function partsOf(step: StoredStep, code: Code): Parts {
  const { variables, when, env, cwd, body, errorMessage } = step;
  const setEnv = ({ name, value }: Binding): void => code.line(`pin_env ${quote(name)} ${code.text(value)}`);
  return {
    ...(step.hosts && fanOutParts(step.hosts, code)),
    ...(step.loop && loopParts(step.loop, code)),
    variables: variables && (() => declareVariables(variables, code)),
    when: conditionPart(when, code),
    delegate: valuePart(step.delegate?.selector, code),
    env: env && (() => env.forEach(setEnv)),
    cwd: cwd && (() => code.line(`enter_folder ${code.text(cwd)}`)),
    ...(step.retry && { ...retryParts(step.retry, code), 'on-retry': stepsPart(step.retry.onRetry, code) }),
    timeout: valuePart(step.timeout, code),
    ...bodyParts(body, code),
    ...outputParts(step, code),
    changed_when: conditionPart(step.changedWhen, code),
    ...recordParts(step, code),
    ...handlerParts(step, code, (handler) => defineStep(handler, code)),
    error_message: errorMessage && (() => code.line(`_r=${code.text(errorMessage)}`)),
    else: stepsPart(step.else, code),
    undo: stepsPart(step.undo, code),
    ...rollbackParts(step, code),
    'on-fail': stepsPart(step.onFail, code),
    finally: stepsPart(step.finally, code),
  };
}

function bodyParts(body: StoredBody, code: Code): Parts {
  if (isStoredAction(body)) return { run: () => emitAction(body, code) };
  if (body.action === 'procedure') return procedureCallParts(body, code);
  if (body.action === 'steps') return { run: () => emitSequence(body, code) };
  if (body.action === 'parallel') {
    const runner = body.failFast ? 'failing_fast run_parallel' : 'run_parallel';
    return { max_parallel: valuePart(body.maxParallel, code), run: () => emitSteps(body.steps, code, runner) };
  }
  const sequence = (): void => {
    emitInputs(body.inputs, code);
    emitSequence(body, code);
  };
  return { run: () => emitCall(body.with, code), sequence };
}

function procedureCallParts({ procedure, with: given }: ProcedureCall, code: Code): Parts {
  const call = (): void => code.line(`${procedureFunction(procedure)} call "$_step_id."`);
  return given ? { run: () => emitCall(given, code), sequence: call } : { run: call };
}

/** Works out `with` in the caller's scope. `run_call` then runs the step's `sequence` part in a scope of its own. */
function emitCall(given: Binding[], code: Code): void {
  const words = given.flatMap(({ name, value }) => [quote(name), code.value(value, 'or_unknown_slot "$_unknown"')]);
  code.line(['make_table', ...words].join(' '));
  code.run('run_call "$_r"');
}

export function emitInputs(inputs: Input[], code: Code): void {
  if (inputs.length > 0) code.run('take_inputs', ...inputs.map((input) => defineInput(input, code.script)));
}

/** A list of steps, or a table sequence in a scope that holds its inputs. */
export function emitSequence(body: StoredSequence, code: Code): void {
  if (body.action === 'steps') {
    emitSteps(body.steps, code, `${body.sequence === undefined ? '' : 'with_own_env '}${listRunner(body.steps)}`);
    return;
  }
  const { variables, env, steps, returns } = body;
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
