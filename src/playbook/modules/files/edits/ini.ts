import { regexEscape } from '../../../../jinja/library/regex.ts';
import { inserted } from '../../inserted.ts';
import type { EditedText } from './editing.ts';
import { linesOf, patternOf } from './patterns.ts';

export interface IniChange {
  /** Empty for the lines before the first section. */
  section: string;
  option: string;
  values: string[];
  isAbsent: boolean;
  /** The option's other values go. */
  isExclusive: boolean;
  allowsNoValue: boolean;
  /** Between an option and its value. */
  equals: string;
}

/** A section's lines below its heading. They are changed in place. */
type IniLines = string[];

export function editIni(old: string, change: IniChange): EditedText {
  const read = old.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  const lines = linesOf(read.endsWith('\n') ? read : `${read}\n`);
  const msg = editLines(lines, change);
  const text = lines.join('');
  // The mark and the line ends of Windows go only with another change.
  return text === (read || '\n') ? { text: old, msg: 'OK' } : { text, msg };
}

function editLines(lines: string[], change: IniChange): string {
  const { section, option, isAbsent } = change;
  const range = sectionIn(lines, section);
  if (!range) {
    if (isAbsent) return 'OK';
    const added = option ? newLines(change, change.values) : [];
    lines.push(`[${section}]\n`, ...added);
    return added.length > 0 ? 'section and option added' : 'only section added';
  }
  const [start, end] = range;
  if (!option) {
    if (isAbsent) lines.splice(Math.max(start - 1, 0), end - Math.max(start - 1, 0));
    return 'section removed';
  }
  const body = lines.slice(start, end);
  const edited = isAbsent ? withoutOption(body, change) : withOption(body, change);
  lines.splice(start, end - start, ...edited);
  return edited.length > body.length ? 'option added' : 'option changed';
}

/** Where the lines below its heading start and end. */
function sectionIn(lines: string[], section: string): [number, number] | undefined {
  const isHeading = (line: string): boolean => section !== '' && line.startsWith(`[${section}]`);
  const first = lines.findIndex(isHeading);
  if (section && first < 0) return undefined;
  const next = lines.findIndex((line, index) => index > first && line.startsWith('[') && !isHeading(line));
  const end = next < 0 ? lines.length : next;
  return [lines.slice(0, end).findLastIndex(isHeading) + 1, end];
}

/** Undefined for a line that does not set the option. */
function valueReader(option: string, countsComments: boolean): (line: string) => string | undefined {
  const comment = countsComments ? '[#;]?' : '';
  const pattern = patternOf('option', `^${comment}[ \\t]*${regexEscape(option)}[ \\t]*(?:=|$)[ \\t]*(.*)`);
  return (line) => pattern.exec(line)?.[1];
}

function withoutOption(body: IniLines, { option, values, isExclusive }: IniChange): IniLines {
  const valueIn = valueReader(option, false);
  return body.filter((line) => {
    const value = valueIn(line);
    return value === undefined || (!isExclusive && !values.includes(value));
  });
}

function newLines({ option, equals, values, allowsNoValue }: IniChange, wanted: string[]): string[] {
  if (values.length === 0) return allowsNoValue ? [`${option}\n`] : [];
  return wanted.map((value) => `${option}${equals}${value}\n`);
}

/** A line that has a wanted value keeps its place, even in a comment. The other values take the remaining places. */
function withOption(body: IniLines, change: IniChange): IniLines {
  const { option, values, equals, allowsNoValue, isExclusive } = change;
  const valueIn = valueReader(option, true);
  const lineOf = (value: string): string => `${option}${equals}${value}\n`;
  const wanted = new Set(values);
  let hasBareOption = false;
  const settled = body.map((line) => {
    const value = valueIn(line);
    if (value === undefined || hasBareOption) return line;
    const isWanted = wanted.delete(value);
    if (isWanted && (value || !allowsNoValue)) return lineOf(value);
    if (!isWanted && (wanted.size > 0 || !allowsNoValue)) return undefined;
    hasBareOption = !isWanted;
    return `${option}\n`;
  });
  const left = [...wanted];
  const lines = settled.flatMap((line, index) => {
    if (line !== undefined || !isExclusive || allowsNoValue) return line ?? body[index] ?? [];
    const value = left.shift();
    return value === undefined ? [] : lineOf(value);
  });
  const end = lines.findLastIndex((line) => !/^[ \t]*([#;].*)?\n$/.test(line)) + 1;
  return inserted(lines, end, ...(hasBareOption ? [] : newLines(change, left)));
}
