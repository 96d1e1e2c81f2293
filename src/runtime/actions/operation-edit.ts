import { editText, type FilledEdit } from '../../operations/edit/edit-text.ts';
import type { Expr } from '../../program/index.ts';
import type { FileEdit } from '../../program/text-edit.ts';
import { RunError } from '../../values/errors.ts';
import { inRegexTime } from '../../values/regex-time.ts';
import type { ActionContext } from '../engine/action-context.ts';
import { unifiedDiff } from '../transfer/changes/diff.ts';
import { pendingTexts } from '../transfer/changes/pending.ts';
import type { Respondent } from './operation-answers.ts';

/** Changes the text that the host sends: see src/operations/edit/run.sh. `field` gives one of the host's own. */
export function offerEdit(
  edit: FileEdit,
  field: (name: string) => string,
  isCheck: boolean,
  context: ActionContext,
): Respondent {
  const filled = fill(edit, field('state') === 'absent', context);
  const creates = !filled.isAbsent && field('create').toLowerCase() === 'true';
  const pending = pendingTexts(context.remote());
  const respondent: Respondent = {
    values: {},
    async respond({ ask = '', data }) {
      const [, seen = '', attributes, path = ''] = /^(\S*) (\S*) (.*)$/s.exec(ask) ?? [];
      const old = pending.get(path) ?? (seen === 'absent' ? undefined : data.join('\n'));
      respondent.values = { __scc_seen: seen, __scc_outcome: old === undefined ? 'missing' : 'same' };
      if (old === undefined && !creates) return;
      const text = edited(old ?? '', filled, path);
      respondent.isDone = text === old && attributes === 'settled';
      if (text === old) return;
      respondent.values = {
        __scc_seen: seen,
        __scc_outcome: old === undefined ? 'created' : 'edited',
        __scc_text: text,
      };
      if (context.showsDiffs) respondent.diff = unifiedDiff(path, old ?? '', text, (each) => context.masker.mask(each));
      if (isCheck) pending.set(path, text);
    },
  };
  return respondent;
}

function edited(old: string, edit: FilledEdit, path: string): string {
  try {
    const text = inRegexTime(
      () => 'a pattern',
      old.length,
      () => editText(old, edit),
    );
    if (text.includes('\0')) throw new RunError('a value holds a NUL byte');
    return text;
  } catch (error) {
    throw error instanceof RunError ? new RunError(`cannot edit ${path}: ${error.message}`, error.help) : error;
  }
}

function fill(
  { form, texts, patterns, with: replacement }: FileEdit,
  isAbsent: boolean,
  context: ActionContext,
): FilledEdit {
  const join = (name: string, parts: (string | Expr)[], spell: (text: string) => string): string =>
    parts
      .map((part) => {
        if (typeof part === 'string') return part;
        const text = context.text(part);
        if (text === '' && (name !== 'with' || parts.length === 1))
          throw new RunError(`a value in \`${name}\` is empty`);
        return spell(text);
      })
      .join('');
  const asPattern = (text: string): string => `(?:${text.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&')})`;
  return {
    form,
    isAbsent,
    ...Object.fromEntries(Object.entries(texts).map(([name, expr]) => [name, context.text(expr)])),
    ...Object.fromEntries(
      Object.entries(patterns).map(([name, { parts, flags }]) => [
        name,
        new RegExp(join(name, parts, asPattern), flags),
      ]),
    ),
    with: replacement && join('with', replacement, (text) => text.replaceAll('$', '$$$$')),
  };
}
