// templates/sh/actions/edit.awk does the same in a shell bundle, and a test holds both to the same bytes.
import type { EditPatternName, EditTextName, FileEdit } from '../../program/text-edit.ts';
import { RunError } from '../../values/errors.ts';
import { editIni } from './ini.ts';
import { EditedLines, oneLine } from './lines.ts';

/** A `FileEdit` with its values filled in. */
export interface FilledEdit extends Partial<Record<EditTextName, string>>, Partial<Record<EditPatternName, RegExp>> {
  form: FileEdit['form'];
  isAbsent: boolean;
  with?: string;
}

const BYTE_ORDER_MARK = '\ufeff';

export function editText(text: string, edit: FilledEdit): string {
  if (text.startsWith(BYTE_ORDER_MARK)) return BYTE_ORDER_MARK + editBody(text.slice(1), edit);
  return editBody(text, edit);
}

function editBody(text: string, edit: FilledEdit): string {
  if (edit.replace) return replaceMatches(text, edit.replace, edit.with ?? '');
  const lines = new EditedLines(text);
  const given = (name: EditTextName, fallback = ''): string => {
    const value = edit[name];
    return value === undefined ? fallback : oneLine(value, name);
  };
  if (edit.form === 'line') editLine(lines, edit.line === undefined ? undefined : given('line'), edit);
  else if (edit.form === 'block') editBlock(lines, given('marker', 'scc'), given('comment', '#'), edit);
  else editIni(lines, { section: given('section'), key: given('key'), value: given('value') }, edit.isAbsent);
  return lines.toString();
}

/** The line itself counts as a match, or each run would replace one more. */
function editLine(lines: EditedLines, line: string | undefined, edit: FilledEdit): void {
  const isNamed = (text: string): boolean => text === line || edit.match?.test(text) === true;
  if (edit.isAbsent || line === undefined) {
    lines.remove(isNamed);
    return;
  }
  const found = lines.texts.findLastIndex(isNamed);
  if (found >= 0) lines.set(found, line);
  else lines.splice(placeFor(lines, edit), 0, [line]);
}

function placeFor({ texts }: EditedLines, { after, before }: FilledEdit): number {
  const next = before ? texts.findIndex((text) => before.test(text)) : -1;
  const previous = after ? texts.findLastIndex((text) => after.test(text)) : -1;
  if (previous >= 0) return previous + 1;
  return next >= 0 ? next : texts.length;
}

function editBlock(lines: EditedLines, marker: string, comment: string, edit: FilledEdit): void {
  const [opening = '', ...closing] = comment.split(' ');
  const [begin = '', end = ''] = ['BEGIN', 'END'].map((word) => [opening, word, marker, ...closing].join(' '));
  const wanted = new EditedLines(edit.block ?? '').texts;
  if (edit.block !== undefined && wanted.every((text) => text === '')) throw new RunError('`block` is empty');
  if (wanted.includes(begin) || wanted.includes(end)) throw new RunError('`block` holds its own marker');
  const { texts } = lines;
  const [first, last] = [texts.indexOf(begin), texts.lastIndexOf(end)];
  const count = texts.filter((text) => text === begin || text === end).length;
  if (count > 0 && (count !== 2 || first < 0 || last < first))
    throw new RunError(`it must have "${begin}" and then "${end}", once each`, 'put the markers right by hand');
  if (count === 0 && !edit.isAbsent) lines.splice(placeFor(lines, edit), 0, [begin, ...wanted, end]);
  else if (edit.isAbsent) lines.remove((_, index) => index >= first && index <= last);
  else if (texts.slice(first + 1, last).join('\n') !== wanted.join('\n'))
    lines.splice(first + 1, last - first - 1, wanted);
}

/** A pattern that is written for LF works on a file of CRLF too, unless it speaks of CR itself. */
function replaceMatches(text: string, pattern: RegExp, replacement: string): string {
  const hasOnlyCrlf = text.includes('\r\n') && !/(?<!\r)\n/.test(text);
  if (!hasOnlyCrlf || /\\r/.test(pattern.source)) return replaceWholeCharacters(text, pattern, replacement);
  return replaceWholeCharacters(text.replaceAll('\r\n', '\n'), pattern, replacement).replaceAll('\n', '\r\n');
}

/** To a pattern an emoji is two units, and one of them alone would be written as a broken character. */
function replaceWholeCharacters(text: string, pattern: RegExp, replacement: string): string {
  const isInsideCharacter = (at: number): boolean => (text.codePointAt(at - 1) ?? 0) > 0xffff;
  for (const { indices = [] } of text.matchAll(new RegExp(pattern, `${pattern.flags}d`))) {
    if (indices.some((edges) => edges?.some(isInsideCharacter)))
      throw new RunError(
        '`replace` matches half of a character',
        'an emoji counts as two, so match it with .+ and not .',
      );
  }
  return text.replace(pattern, replacement);
}
