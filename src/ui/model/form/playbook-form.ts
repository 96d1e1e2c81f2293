// A playbook declares no inputs. Its form holds the flags that differ most from run to run.

import { KEPT_RUNS } from '../../../compiler/lower/rollback.ts';
import type { Program } from '../../../program/index.ts';
import { stepsIn } from '../../../program/walk.ts';
import type { RunArguments } from '../../../runtime/cli/arguments.ts';
import type { OpenedScenario } from '../scenario/scenario.ts';
import { type FormValues, type InputField, textOf } from './field.ts';

const MOST_TAGS_SHOWN = 30;

/** It is named as its flag is. */
const textField = (name: string, label: string, fallback: string, description?: string): InputField => ({
  name,
  label,
  description,
  control: 'text',
  options: [],
  shape: { type: 'string', optional: true },
  secret: false,
  readOnly: false,
  required: false,
  initial: '',
  fallback,
});

const HISTORY_FIELD: InputField = {
  ...textField('keep-history', 'Keep a history', 'no', 'The hosts record this run, so that it can be undone'),
  control: 'toggle',
  options: ['true', 'false'],
  shape: { type: 'boolean' },
  initial: 'false',
};

/** What the command line has settled is locked. */
export function playbookFields({ program, flags = {} }: OpenedScenario): InputField[] {
  const lockedTo = (field: InputField, given: string | undefined): InputField =>
    given ? { ...field, initial: given, readOnly: true, fallback: `from --${field.name}` } : field;
  const tags = [...new Set(stepsIn(...(program?.entries ?? [])).flatMap((step) => step.tags ?? []))].sort();
  const known = tags.slice(0, MOST_TAGS_SHOWN).join(', ') + (tags.length > MOST_TAGS_SHOWN ? ', …' : '');
  const given = flags['extra-vars'] ? 'only those of -e' : 'none';
  return [
    // Nobody knows which of them are passwords.
    { ...textField('extra-vars', 'Extra variables', given, 'NAME=VALUE words, JSON or @FILE'), isNeverStored: true },
    lockedTo(
      textField('tags', 'Tags', 'all', known ? `Those in its outline: ${known}` : undefined),
      flags.tags?.join(','),
    ),
    lockedTo(textField('skip-tags', 'Skip tags', 'none'), flags['skip-tags']?.join(',')),
    lockedTo(textField('limit', 'Limit', 'every host', 'Hosts, groups or patterns'), flags.limit?.at(-1)),
    lockedTo(HISTORY_FIELD, flags['keep-history'] && 'true'),
  ];
}

/** The command line's flags and the form's. Extra variables add up; otherwise the command line wins. */
export function withPlaybookForm(
  flags: RunArguments['flags'],
  { fields, values }: { fields: InputField[]; values: FormValues },
): RunArguments['flags'] {
  const typed = fields.flatMap((field): [string, string[]][] => {
    const text = textOf(field, values).trim();
    if (field.control === 'toggle') return text === 'true' ? [[field.name, []]] : [];
    if (text === '') return [];
    const given = flags[field.name];
    return [[field.name, field.name === 'extra-vars' ? [...(given ?? []), text] : (given ?? [text])]];
  });
  return { ...flags, ...Object.fromEntries(typed) };
}

/** A playbook cannot say itself that it keeps a history. */
export const withHistory = (program: Program, flags: RunArguments['flags'], isVisited = false): Program =>
  program.playbook && (isVisited || flags['keep-history'] || flags.history || flags.undo)
    ? { ...program, history: { keep: KEPT_RUNS } }
    : program;
