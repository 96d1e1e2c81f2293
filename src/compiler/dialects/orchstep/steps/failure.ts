import {
  type Code,
  choice,
  constant,
  js,
  MISSING,
  orElse,
  type Shape,
  tableOf,
  variableOf,
  writerFor,
} from '../../go-template/values/code.ts';
import { asText } from '../../go-template/values/convert.ts';
import { type Namespace, namespaceOf } from '../../go-template/values/term.ts';
import type { Draft, DraftTable } from '../../kit/native.ts';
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
): Namespace {
  const { translation } = step.place;
  const error = translation.context.builtin('error');
  const ours = (name: string, kind: Shape['kind']): Code =>
    writerFor({ kind, maybe })`${error + (maybe ? '?.' : '.') + name}`;
  const ifFailed = (value: Code): Code => (maybe ? choice(js.boolean`${error} !== null`, value, MISSING) : value);
  const output = (): Code => {
    const stdout =
      body && 'local' in body.draft
        ? asText(runReader(recordOf(step), () => true).field('stdout', { kind: 'text' }))
        : constant('');
    return js.text`[${stdout}, ${asText(ours('stderr', 'text'))}].join("\\n").trim()`;
  };
  const attempt = (): Code => {
    if (!retry) return ifFailed(constant(1));
    const name = translation.freeName(`${step.name}_attempt`);
    retry.on_retry = [{ set: { [name]: `\${{ ${translation.context.builtin('attempt')} + 1 }}` } }];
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
    timestamp: () => ifFailed(js.text`now()`),
    attempt,
  };
  return namespaceOf('vars.error', fields, () => ifFailed(tableOf(new Map(Object.entries(main)))));
}
