import type { ModuleOptions, PlayModule } from '../definition.ts';
import { ATTRIBUTES_LACKING } from './changes/attributes.ts';
import { WRITING_OPERATIONS, WRITING_OPTIONS } from './changes/writing.ts';
import { EDITED_PATH, type EditedText, editFile, expectAtMostOne } from './edits/editing.ts';
import { patternOf } from './edits/patterns.ts';

export const blockinfile: PlayModule = {
  options: {
    path: EDITED_PATH,
    state: { type: 'text', choices: ['present', 'absent'], default: 'present' },
    block: { type: 'text', aliases: ['content'], default: '' },
    marker: { type: 'text', default: '# {mark} ANSIBLE MANAGED BLOCK' },
    marker_begin: { type: 'text', default: 'BEGIN' },
    marker_end: { type: 'text', default: 'END' },
    insertafter: { type: 'text' },
    insertbefore: { type: 'text' },
    create: { type: 'boolean', default: false },
    ...WRITING_OPTIONS,
  },
  lacks: ATTRIBUTES_LACKING,
  operations: WRITING_OPERATIONS,

  async run(options, host) {
    expectAtMostOne(options, 'insertbefore', 'insertafter');
    const isAbsent = options.text('state') === 'absent';
    const ifMissing = !options.flag('create') ? 'fail' : isAbsent ? 'leave' : 'create';
    const edit = (old: string): EditedText => withBlock(old, isAbsent ? '' : (options.text('block') ?? ''), options);
    return editFile(host, options, { edit, ifMissing, backupField: 'backup_file' });
  },
};

/** An empty block is removed, with its markers. */
function withBlock(old: string, block: string, options: ModuleOptions): EditedText {
  const lines: string[] = old.match(/[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+/g) ?? [];
  const [begin = '', end = ''] = ['marker_begin', 'marker_end'].map(
    (name) => `${options.text('marker')?.replaceAll('{mark}', () => options.text(name) ?? '')}\n`,
  );
  const marks = [lines.lastIndexOf(begin), lines.lastIndexOf(end)];
  const isMarked = !marks.includes(-1);
  const start = isMarked ? Math.min(...marks) : placeOfNewBlock(lines, options);
  const above = withNewline(lines.slice(0, start).join(''));
  const below = lines.slice(isMarked ? Math.max(...marks) + 1 : start).join('');
  const text = above + (block && begin + withNewline(block) + end) + below;
  return { text, msg: text === old ? '' : block ? 'Block inserted' : 'Block removed', makesEmptyFile: true };
}

const withNewline = (text: string): string => (text === '' || text.endsWith('\n') ? text : `${text}\n`);

function placeOfNewBlock(lines: string[], options: ModuleOptions): number {
  const [after, before] = [options.text('insertafter'), options.text('insertbefore')];
  if (before === 'BOF') return 0;
  const written = after ?? before;
  if (written === undefined || after === 'EOF') return lines.length;
  const pattern = patternOf(after === undefined ? 'insertbefore' : 'insertafter', written);
  if (!/^\(\?\w*m/.test(written)) {
    const index = lines.findLastIndex((line) => pattern.test(line));
    return index < 0 ? lines.length : index + Number(after !== undefined);
  }
  const match = pattern.exec(lines.join(''));
  if (!match) return lines.length;
  const offset = after === undefined ? match.index : match.index + match[0].length;
  return match.input.slice(0, offset).split('\n').length - Number(after === undefined);
}
