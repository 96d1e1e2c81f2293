import { RunError } from '../../../values/errors.ts';
import type { ModuleOptions, PlayModule } from '../definition.ts';
import { ATTRIBUTES_LACKING } from './changes/attributes.ts';
import { WRITING_OPERATIONS, WRITING_OPTIONS } from './changes/writing.ts';
import { EDITED_PATH, type EditedText, editFile, expectAtMostOne } from './edits/editing.ts';
import { expandMatch, linesOf, patternOf, withoutEnd } from './edits/patterns.ts';

export const lineinfile: PlayModule = {
  options: {
    path: EDITED_PATH,
    state: { type: 'text', choices: ['present', 'absent'], default: 'present' },
    line: { type: 'text', aliases: ['value'] },
    regexp: { type: 'text', aliases: ['regex'] },
    search_string: { type: 'text' },
    insertafter: { type: 'text' },
    insertbefore: { type: 'text' },
    backrefs: { type: 'boolean' },
    firstmatch: { type: 'boolean', default: false },
    create: { type: 'boolean', default: false },
    ...WRITING_OPTIONS,
  },
  lacks: { ...ATTRIBUTES_LACKING, others: undefined },
  operations: WRITING_OPERATIONS,
  differs: 'A line that goes after a last line with no newline is never joined to it.',

  async run(options, host) {
    const isAbsent = options.text('state') === 'absent';
    expectAtMostOne(options, 'insertbefore', 'insertafter');
    expectAtMostOne(options, 'regexp', 'search_string');
    expectAtMostOne(options, 'backrefs', 'search_string');
    if (options.text('regexp') === '' || options.text('search_string') === '')
      host.warn('an empty `regexp` or `search_string` matches every line');
    if (!options.all.has('line') && !(isAbsent && searchIn(options))) throw new RunError('`lineinfile` needs `line`');
    if (!isAbsent && options.flag('backrefs') && !options.all.has('regexp'))
      throw new RunError('`backrefs` needs `regexp`');
    const ifMissing = isAbsent ? 'leave' : options.flag('create') ? 'create' : 'fail';
    const edit = (old: string): EditedText => (isAbsent ? withoutLines : withLine)(linesOf(old), options);
    return { backup: '', ...(await editFile(host, options, { edit, ifMissing, backupField: 'backup' })) };
  },
};

type LineTest = (line: string) => boolean;

function matching(option: string, pattern: string): LineTest {
  const regex = patternOf(option, pattern);
  return (line) => regex.test(line);
}

function searchIn(options: ModuleOptions): LineTest | undefined {
  const [regexp, wanted] = [options.text('regexp'), options.text('search_string')];
  if (regexp !== undefined) return matching('regexp', regexp);
  return wanted === undefined ? undefined : (line) => line.includes(wanted);
}

function withoutLines(lines: string[], options: ModuleOptions): EditedText {
  const isUnwanted = searchIn(options) ?? ((line: string) => withoutEnd(line) === options.text('line'));
  const kept = lines.filter((line) => !isUnwanted(line));
  const found = lines.length - kept.length;
  return { text: kept.join(''), msg: found > 0 ? `${found} line(s) removed` : '', fields: { found } };
}

function withLine(lines: string[], options: ModuleOptions): EditedText {
  const line = options.text('line') ?? '';
  const indexOf = (test: LineTest): number =>
    options.flag('firstmatch') ? lines.findIndex(test) : lines.findLastIndex(test);
  const search = searchIn(options);
  const match = search ? indexOf(search) : -1;
  if (options.flag('backrefs') && match >= 0) {
    const regex = patternOf('regexp', options.text('regexp') ?? '');
    return replaceLine(lines, match, expandMatch('line', lines[match] ?? '', regex, line));
  }
  if (match >= 0) return replaceLine(lines, match, line);
  if (options.flag('backrefs')) return { text: lines.join(''), msg: '' };

  const [after, before] = ['insertafter', 'insertbefore'].map((name) => options.text(name) || undefined);
  const neighbour = after ?? before ?? 'EOF';
  const isPattern = neighbour !== 'BOF' && (neighbour !== 'EOF' || (after === undefined && before !== undefined));
  const anchor = isPattern ? indexOf(matching(after === undefined ? 'insertbefore' : 'insertafter', neighbour)) : -1;
  // With `firstmatch`, the line counts as present only as far down as its neighbour.
  const searched = options.flag('firstmatch') && anchor >= 0 ? lines.slice(0, anchor + 1) : lines;
  const same = searched.findLastIndex((each) => withoutEnd(each) === line);
  if (same >= 0) return replaceLine(lines, same, line);
  if (neighbour === 'BOF') return addLine(lines, 0, line);
  if (anchor < 0) return addLine(lines, lines.length, line);
  if (after === undefined) return addLine(lines, anchor, line);
  const isThere = withoutEnd(lines[anchor + 1] ?? lines[anchor] ?? '') === line;
  return isThere ? { text: lines.join(''), msg: '' } : addLine(lines, anchor + 1, line);
}

function replaceLine(lines: string[], index: number, line: string): EditedText {
  const ended = line.endsWith('\n') ? line : `${line}\n`;
  const text = lines.map((old, at) => (at === index ? ended : old)).join('');
  return { text, msg: lines[index] === ended ? '' : 'line replaced' };
}

function addLine(lines: string[], index: number, line: string): EditedText {
  const above = lines.slice(0, index).join('');
  const gap = /[^\r\n]$/.test(above.slice(-1)) ? '\n' : '';
  return { text: `${above}${gap}${line}\n${lines.slice(index).join('')}`, msg: 'line added' };
}
