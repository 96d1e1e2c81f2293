import type { ScalarNode } from '../../../files/documents/node.ts';
import type { EditPatternName, EditTextName, FileEdit } from '../../../program/text-edit.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import type { TableOf } from '../bindings.ts';
import type { Place } from '../context.ts';
import { lowerText } from '../values.ts';
import { lowerEditPattern, lowerReplacement } from './edit-patterns.ts';
import { rejectBoth, rejectIdle, reportMissing } from './fields.ts';

type EditNode = TableOf<ScalarNode>;
type EditForm = FileEdit['form'];

const FORMS: EditForm[] = ['line', 'block', 'replace', 'ini'];

/** The forms that each further field belongs to. */
const FORMS_OF: Record<string, EditForm[]> = {
  match: ['line'],
  after: ['line', 'block'],
  before: ['line', 'block'],
  marker: ['block'],
  comment: ['block'],
  with: ['replace'],
  state: ['line', 'block', 'ini'],
};

const TEXTS: EditTextName[] = ['line', 'block', 'marker', 'comment', 'section', 'key', 'value'];
const PATTERNS: EditPatternName[] = ['match', 'after', 'before', 'replace'];

/** As in Ansible's `backrefs`. */
const GROUP_REFERENCE = /\\[1-9]/;
const GROUP = /(?<!\\)\((?!\?[:=!])/;

/** `state` is undefined if only the run knows it. */
export function lowerTextEdit(node: EditNode, state: string | undefined, place: Place): FileEdit | undefined {
  const form = formOf(node, state === 'absent', place);
  if (!form) return undefined;
  const ini = node.fields.ini as EditNode | undefined;
  checkFields(form, node, ini, state === 'absent', place);
  const written = { ...node.fields, ...ini?.fields };
  const edit: FileEdit = { form, texts: {}, patterns: {} };
  for (const name of TEXTS) {
    const text = written[name];
    if (text?.text === '' && name !== 'value')
      place.lowering.report(messages.badValue(`\`${name}\` is empty`, 'give it a value'), text.span);
    if (text) edit.texts[name] = lowerText(text, place);
  }
  for (const name of PATTERNS) {
    const pattern = written[name];
    if (pattern) edit.patterns[name] = lowerEditPattern(name, pattern, place);
  }
  if (written.line && GROUP_REFERENCE.test(written.line.text) && GROUP.test(written.match?.text ?? '')) {
    const help = 'to keep a part of the old line, use `replace` and `with`';
    place.lowering.report(
      messages.badValue('`line` is plain text, and cannot name a group of `match`', help),
      written.line.span,
    );
  }
  if (written.with && edit.patterns.replace) edit.with = lowerReplacement(written.with, edit.patterns.replace, place);
  return edit;
}

/** What is to go may be named by its `match` or `marker` alone. */
function formOf(node: EditNode, isAbsent: boolean, place: Place): EditForm | undefined {
  const [form, ...others] = FORMS.filter((name) => node.keys.has(name));
  for (const other of others) rejectBoth(node, form ?? '', other, 'keep one, or make it two steps', place);
  if (form) return form;
  if (isAbsent && node.keys.has('match')) return 'line';
  return isAbsent && node.keys.has('marker') ? 'block' : reportMissing('edit', FORMS, node, place);
}

function checkFields(form: EditForm, node: EditNode, ini: EditNode | undefined, isAbsent: boolean, place: Place): void {
  for (const [name, forms] of Object.entries(FORMS_OF))
    if (!forms.includes(form)) rejectIdle(node, name, forms.map((each) => `\`${each}\``).join(' or '), place);
  rejectBoth(node, 'after', 'before', 'keep one', place);
  if (isAbsent) for (const name of ['after', 'before', 'create']) rejectIdle(node, name, '`state` present', place);
  if (form === 'replace' && !node.keys.has('with')) reportMissing('replace', ['with'], node, place);
  if (!ini) return;
  if (isAbsent) rejectIdle(ini, 'value', '`state` present', place);
  const needs = isAbsent ? [['key', 'section']] : [['key'], ['value']];
  for (const names of needs) if (!names.some((name) => ini.keys.has(name))) reportMissing('ini', names, ini, place);
}
