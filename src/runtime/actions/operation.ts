import type { SourcePath } from '../../files/source.ts';
import type { Operation } from '../../operations/definition.ts';
import { LIBRARY_SCRIPT, scriptOf } from '../../operations/host-scripts.ts';
import type { Expr, OperationAction } from '../../program/index.ts';
import type { FileEdit } from '../../program/text-edit.ts';
import { bytesOf } from '../../values/bytes.ts';
import { RunError } from '../../values/errors.ts';
import { sudoUser } from '../../values/sudo-user.ts';
import { validationCode } from '../../values/validation-code.ts';
import type { ActionContext, ActionResult, Prepare } from '../engine/action-context.ts';
import { OperationAnswers, type Respondent } from './operation-answers.ts';
import { type FilledField, fillField } from './operation-fields.ts';

/** The host checks the fields and decides what to change, so this is the same for every operation. */
export const prepare: Prepare<OperationAction> = (action, context) => {
  const fields = action.fields.map((field) => fillField(field, context));
  const sudo = action.sudo === true ? 'true' : action.sudo && context.text(action.sudo);
  const source = action.source && {
    ...context.sourcePath(action.source),
    embed: action.embed,
    exclude: (action.exclude ?? []).map((pattern) => context.text(pattern)),
  };
  if (action.source && source) fields.unshift({ name: action.source.field, text: source.path, shown: source.path });
  const detail = [...fields.map(({ name, shown }) => `${name}=${shown}`), ...describeEdit(action.edit, context)].join(
    ' ',
  );
  if (action.validate)
    fields.push({ name: 'validate', text: validationCode(action.validate, context.value), shown: '' });
  const step = { operation: action.operation, fields, sudo, source, edit: action.edit };
  return {
    detail,
    perform: () => runOnHost(step, 'apply', context),
    check: () => runOnHost(step, 'check', context),
  };
};

interface FilledOperation {
  operation: string;
  fields: FilledField[];
  sudo: string | undefined;
  source: (SourcePath & { exclude: string[] }) | undefined;
  edit: FileEdit | undefined;
}

/** It reads every value, since a check passes over a step that has an unknown one. */
function describeEdit(edit: FileEdit | undefined, context: ActionContext): string[] {
  if (!edit) return [];
  const join = (parts: (string | Expr)[]): string =>
    parts.map((part) => (typeof part === 'string' ? part : context.text(part))).join('');
  return [
    ...Object.entries(edit.texts).map(([name, expr]) => `${name}=${context.text(expr)}`),
    ...Object.entries(edit.patterns).map(([name, { parts }]) => `${name}=${join(parts)}`),
    ...(edit.with ? [`with=${join(edit.with)}`] : []),
  ];
}

async function respondentFor(
  step: FilledOperation,
  isCheck: boolean,
  context: ActionContext,
): Promise<Respondent | undefined> {
  const { source, edit, fields, sudo } = step;
  if (source) return (await import('./operation-source.ts')).offerSource(source, sudoUser(sudo), context);
  if (step.operation === 'reboot') return (await import('./operation-reboot.ts')).offerToAwaitReboot(context);
  const field = (wanted: string): string => fields.find(({ name }) => name === wanted)?.text ?? '';
  return edit && (await import('./operation-edit.ts')).offerEdit(edit, field, isCheck, context);
}

async function runOnHost(
  step: FilledOperation,
  performer: 'apply' | 'check',
  context: ActionContext,
): Promise<ActionResult> {
  const operation = await loadOperation(step.operation);
  const machine = context.remote();
  const sudo = sudoUser(step.sudo);
  // A step that the check has passed over may be what makes the source.
  const mayLackSource = performer === 'check' && context.hasUnmadeChanges && step.source;
  const lack = mayLackSource && (await context.files.expect(mayLackSource).catch((error: Error) => error));
  if (lack) return { changed: true, dependsOn: lack.message };
  const respondent = await respondentFor(step, performer === 'check', context);

  async function runScript(scratch: string): Promise<{ answers: OperationAnswers; exitCode: number }> {
    const answers = new OperationAnswers(operation, (what, diff) => context.change(what, diff ?? respondent?.diff));
    const { exitCode } = await machine.run({
      program: { scripts: [LIBRARY_SCRIPT, scriptOf(step.operation, operation)] },
      values: {
        ...variablesFor(step),
        ...respondent?.values,
        __scc_scratch: scratch,
        __scc_performer: performer,
        __scc_shows_diffs: context.showsDiffs ? 'yes' : '',
        __scc_pending: context.hostHasPendingChange ? 'yes' : '',
      },
      cwd: context.cwd,
      sudo,
      signal: context.signal,
      onOutput: (stream, data) => (stream === 'stdout' ? answers.read(data) : context.output(stream, data)),
    });
    if (exitCode !== 0 || answers.ask === undefined) return { answers, exitCode };
    await respondent?.respond(answers);
    return respondent?.isDone ? { answers, exitCode } : runScript(answers.scratch);
  }

  const { answers, exitCode } = await runScript('');
  const output = answers.output.join('\n');
  if (operation.output === 'secret') context.addSecret(output);
  context.keep(bytesOf(output));
  const { changed, result: fields, fault, help } = answers;
  if (exitCode === 0 && answers.depends !== undefined)
    return { changed: operation.traits.reportsChanges, dependsOn: answers.depends };
  // What a check has not made, it cannot give.
  if (exitCode === 0 && performer === 'check' && changed && operation.output) return { changed, lacksOutput: true };
  if (exitCode === 0) return { changed, fields };
  return { changed, fields, failure: { message: fault ?? `${step.operation} ended with exit code ${exitCode}`, help } };
}

/** Each folder is a part of its own, which a bundle carries only if its program has that operation. */
export const loadOperation = async (name: string): Promise<Operation> =>
  (await import(`../../operations/${name}/index.ts`)).default;

function variablesFor({ fields }: FilledOperation): Record<string, string> {
  const withNul = fields.find(({ text }) => text.includes('\0'));
  if (withNul) throw new RunError(`\`${withNul.name}\` holds a NUL byte`);
  return Object.fromEntries(fields.map(({ name, text }) => [`__scc_field_${name}`, text]));
}
