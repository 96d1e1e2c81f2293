// Turns steps into the text that a host keeps for `--undo`. templates/host/records/README.md has its form.

import type { Action, CommandAction, RecordNeeds, Step } from '../../program/index.ts';
import { secretNames } from '../../program/undo.ts';
import { RunError } from '../../values/errors.ts';
import { renderScript } from '../../values/render-script.ts';
import { sudoUser } from '../../values/sudo-user.ts';
import { toText } from '../../values/text.ts';
import { fillField } from '../actions/operation-fields.ts';
import type { ActionContext } from '../engine/action-context.ts';
import type { Frame, Run } from '../engine/frame.ts';
import { showsUnknown, valuesOf } from '../engine/frame-values.ts';
import { runSteps } from '../engine/steps/list.ts';
import { plan } from '../performers/plan.ts';
import { SecretsByName, singleQuoted } from './secrets-by-name.ts';

/** Its steps run no action: the engine goes through them as in a dry run. `entry` holds the entry point's inputs. */
export async function resolveSteps(steps: Step[], needs: RecordNeeds, frame: Frame, entry: Frame): Promise<string> {
  const lines = [...needs.lines];
  if (!needs.isPossible) return lines.join('\n');
  const secrets = new SecretsByName(namedSecrets([frame, entry]), frame.run.masker);
  let current: Step | undefined;
  const run: Run = Object.assign(Object.create(frame.run), {
    performer: plan,
    earlierRun: undefined,
    records: undefined,
    lock: undefined,
    emit: () => undefined,
    countCall: frame.run.countCall.bind(frame.run),
    observers: [
      {
        actionBegins(step, { uncertain }) {
          current = step;
          if (uncertain) lines.push(NEEDS_RESULT);
        },
      },
    ],
    async prepareAction(action, context) {
      if (current) lines.push(...linesOf(fieldsOf(action, current, context), secrets));
      return frame.run.prepareAction(action, context);
    },
  } satisfies Partial<Run>);
  const [fault] = (await runSteps(steps, { ...frame, run })).faults;
  if (fault)
    return `needs a value that could not be worked out: ${frame.run.masker.mask(fault.message).split('\n')[0]}`;
  return [...secrets.needs(), ...lines].join('\n');
}

const NEEDS_RESULT = 'needs the result of another step, which a record cannot hold';

function namedSecrets(frames: [Frame, Frame]): [name: string, value: string][] {
  const [{ run, env }] = frames;
  const names = [...secretNames(run.program), ...[...env.snapshot().keys()].map((name) => `env:${name}`)];
  return names.flatMap((name): [string, string][] => {
    const values = frames
      .map(valuesOf)
      .map((own) => (name.startsWith('env:') ? own.env(name.slice(4)) : own.variable(name)));
    const value = values.find((each) => each !== undefined && each !== null);
    return value === undefined || Array.isArray(value) ? [] : [[name, String(value)]];
  });
}

type RecordedField = [tag: string, text: string | undefined];

const assignments = (values: [name: string, text: string][]): string =>
  values.map(([name, text]) => `${name}=${singleQuoted(text)}; `).join('');

function fieldsOf(action: Action, step: Step, context: ActionContext): RecordedField[] {
  if (action.action !== 'operation' && !('command' in action)) return [];
  const user = action.action === 'remote_sudo' ? (action.user ?? true) : action.sudo;
  const common: RecordedField[] = [
    ['label', step.label],
    ['sudo', sudoUser(user === true ? 'true' : user && context.text(user))],
    ['cwd', context.cwd],
    ['allow_failure', step.allowFailure ? 'yes' : undefined],
  ];
  if (action.action !== 'operation') return [...common, ...commandFields(action, context), ['run', 'command']];
  const fields = action.fields.map((field) => fillField(field, context));
  return [
    ...common,
    ['values', assignments(fields.map(({ name, text }) => [`__scc_field_${name}`, text]))],
    ['run', action.operation],
  ];
}

function commandFields({ command, errexit, okCodes, stdin }: CommandAction, context: ActionContext): RecordedField[] {
  const exports = Object.entries(context.env()).map(([name, text]) =>
    text === undefined ? '' : `export ${singleQuoted(`${name}=${text}`)}; `,
  );
  const { code, values } = codeOf(command, context);
  return [
    ['values', exports.join('') + values],
    ['code', code],
    ['errexit', errexit ? 'yes' : undefined],
    ['ok_codes', okCodes?.join(' ')],
    ['stdin', stdin && context.text(stdin)],
  ];
}

function codeOf(command: CommandAction['command'], context: ActionContext): { code: string; values: string } {
  if (command.form === 'file') throw new RunError('a record cannot hold a script');
  if (command.form === 'shell') {
    const { code, values } = renderScript(command.script, context.value);
    return { code, values: assignments(Object.entries(values)) };
  }
  const words = command.words.flatMap((word) => [context.value(word)].flat().map((item) => toText(item, word)));
  return { code: '"$@"', values: `set -- ${words.map(singleQuoted).join(' ')}; ` };
}

function linesOf(fields: RecordedField[], secrets: SecretsByName): string[] {
  return fields.flatMap(([tag, text]) => {
    if (text === undefined) return [];
    if (showsUnknown(text)) return [NEEDS_RESULT];
    if (text.includes('\0')) return ['needs a NUL byte, which a record cannot hold'];
    const lines = (
      ['values', 'code', 'stdin', 'cwd'].includes(tag) ? secrets.hide(text, tag === 'values') : text
    ).split('\n');
    return lines.map((line, index) => `${index < lines.length - 1 ? 'part' : tag} ${line}`);
  });
}
