import { choice, orElse, tableOf } from '../../go-template/values/combine.ts';
import { asText } from '../../go-template/values/convert.ts';
import type { GoShape } from '../../go-template/values/shape.ts';
import { type GoNamespace, namespaceOf } from '../../go-template/values/term.ts';
import { binary } from '../../go-template/values/trees.ts';
import { constant, type GoValue, MISSING, typed, variableOf, withShape } from '../../go-template/values/value.ts';
import { call, list, member, method, optionalMember } from '../../kit/expr.ts';
import type { Draft, DraftTable } from '../../kit/native.ts';
import { templateAt } from '../../kit/template.ts';
import { withNames } from '../context/place.ts';
import { asUncertain } from '../context/records.ts';
import { recordOf, runReader, type WorkflowStep, type WorkflowStepBody } from '../context/step.ts';
import { branch } from './step.ts';

/** `catch` ends the failure, as `on_error` does; `finally` does not. */
export function handlers(step: WorkflowStep, { retry }: DraftTable, body?: WorkflowStepBody): DraftTable {
  const { fields, place } = step;
  const mode = fields.scalar('on_error');
  if (mode && !['fail', 'ignore', 'warn', 'continue'].includes(mode.text))
    place.translation.error(`\`on_error\` cannot be \`${mode.text}\``, 'write fail, ignore or warn', mode.span);
  const steps = (key: 'catch' | 'finally'): Draft =>
    fields.get(key) &&
    branch(
      fields.get(key),
      withNames(place, { error: errorNamespace(step, retry as DraftTable | undefined, key === 'finally', body) }),
    );
  return {
    'on-fail': asUncertain(place, () => steps('catch')),
    finally: steps('finally'),
    allow_failure: !!fields.get('catch') || (mode && mode.text !== 'fail') || undefined,
  };
}

function errorNamespace(
  step: WorkflowStep,
  retry: DraftTable | undefined,
  maybe: boolean,
  body?: WorkflowStepBody,
): GoNamespace {
  const { translation } = step.place;
  const error = translation.context.builtinValue('error');
  const ours = (name: string, kind: GoShape['kind']): GoValue =>
    withShape({ kind, maybe }, (maybe ? optionalMember : member)(error, name));
  const ifFailed = (value: GoValue): GoValue =>
    maybe ? choice(typed.boolean(binary(error, '!==', null)), value, MISSING) : value;
  const output = (): GoValue => {
    const stdout =
      body && 'local' in body.draft
        ? asText(runReader(recordOf(step), () => true).field('stdout', { kind: 'text' }))
        : constant('');
    return typed.text(method(method(list([stdout, asText(ours('stderr', 'text'))]), 'join', '\n'), 'trim'));
  };
  const attempt = (): GoValue => {
    if (!retry) return ifFailed(constant(1));
    const name = translation.freeName(`${step.name}_attempt`);
    const next = binary(translation.context.builtinValue('attempt'), '+', 1);
    retry.on_retry = [{ set: { [name]: templateAt(step.at, next) } }];
    return ifFailed(orElse(variableOf(name, { kind: 'number', maybe: true }), constant(1)));
  };
  const main = {
    step_name: ours('step', 'text'),
    message: ours('message', 'text'),
    exit_code: ours('exit_code', 'number'),
  };
  const fields = {
    step_name: () => main.step_name,
    message: () => main.message,
    exit_code: () => main.exit_code,
    output: () => ifFailed(output()),
    timestamp: () => ifFailed(typed.text(call('now'))),
    attempt,
  };
  return namespaceOf('vars.error', fields, () => ifFailed(tableOf(new Map(Object.entries(main)))));
}
