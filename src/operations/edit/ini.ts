import { RunError } from '../../values/errors.ts';
import type { EditedLines } from './lines.ts';

interface ReadIniLine {
  /** Empty before the first one. */
  section: string;
  isHeader: boolean;
  /** Of a line that sets one. */
  key?: string;
  /** All before the value, if the key has an `=` or a `:`. */
  start?: string;
}

const trim = (text: string): string => text.replace(/^[ \t]+/, '').replace(/(?<![ \t])[ \t]+$/, '');

function readLines(texts: string[]): ReadIniLine[] {
  let section = '';
  return texts.map((text) => {
    const header = /^[ \t]*\[([^\]]*)\][ \t]*(?:[#;]|$)/.exec(text);
    if (header) section = trim(header[1] ?? '');
    if (header || /^[ \t]*(?:[#;]|$)/.test(text)) return { section, isHeader: header !== null };
    const [start, key = text] = /^([^=]*)=[ \t]*/.exec(text) ?? /^([^:]*):[ \t]*/.exec(text) ?? [];
    return { section, isHeader: false, key: trim(key), start };
  });
}

/** An empty `section` is the part before the first, and an empty `key` is the whole section. */
export function editIni(
  lines: EditedLines,
  written: { section: string; key: string; value: string },
  isAbsent: boolean,
): void {
  const [section, key, value] = [trim(written.section), trim(written.key), trim(written.value)];
  if (section.includes(']') || section.startsWith('[') || (written.section !== '' && section === ''))
    throw new RunError(`"${written.section}" cannot be a section`, 'write its name without brackets');
  if (/^[#;[]|=/.test(key) || (written.key !== '' && key === ''))
    throw new RunError(`"${written.key}" cannot be a key`);
  const read = readLines(lines.texts);
  const isNamed = (line: ReadIniLine | undefined): boolean =>
    line?.section === section && (key === '' || line.key === key);
  const found = read.findLastIndex(isNamed);
  if (isAbsent) lines.remove((_, index) => isNamed(read[index]));
  else if (found < 0) addKey(lines, read, section, key + separatorOf(read) + value);
  else {
    const text = lines.all[found]?.text ?? '';
    const start = read[found]?.start;
    if (start === undefined) lines.set(found, value === '' ? text : text + separatorOf(read) + value);
    else if (trim(text.slice(start.length)) !== value) lines.set(found, start + value);
  }
}

/** As the file's first key has it. */
function separatorOf(read: ReadIniLine[]): string {
  const start = read.find((line) => line.start?.includes('='))?.start;
  return start === undefined || /[ \t]=/.test(start) ? ' = ' : '=';
}

function addKey(lines: EditedLines, read: ReadIniLine[], section: string, text: string): void {
  const last = read.findLastIndex((line) => line.section === section && (line.isHeader || line.key !== undefined));
  if (last >= 0 || section === '') {
    lines.splice(last >= 0 ? last + 1 : read.findLastIndex((line) => line.section === '') + 1, 0, [text]);
    return;
  }
  const gap = trim(lines.all.at(-1)?.text ?? '') === '' ? [] : [''];
  lines.splice(read.length, 0, [...gap, `[${section}]`, text]);
}
