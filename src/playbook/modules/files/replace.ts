import type { ModuleOptions, PlayModule } from '../definition.ts';
import { ATTRIBUTES_LACKING } from './changes/attributes.ts';
import { WRITING_OPERATIONS, WRITING_OPTIONS } from './changes/writing.ts';
import { EDITED_PATH, type EditedText, editFile } from './edits/editing.ts';
import { patternOf, replaceAll } from './edits/patterns.ts';

export const replace: PlayModule = {
  options: {
    path: EDITED_PATH,
    regexp: { type: 'text', isRequired: true },
    replace: { type: 'text', default: '' },
    after: { type: 'text' },
    before: { type: 'text' },
    ...WRITING_OPTIONS,
  },
  lacks: { ...ATTRIBUTES_LACKING, encoding: 'utf-8', others: undefined },
  operations: WRITING_OPERATIONS,

  async run(options, host) {
    const edit = (old: string): EditedText => replaced(old, options);
    return { rc: 0, ...(await editFile(host, options, { edit, ifMissing: 'fail', backupField: 'backup_file' })) };
  },
};

function replaced(old: string, options: ModuleOptions): EditedText {
  const range = rangeIn(old, options);
  if (!range) return { text: old, msg: '`after` and `before` match no part of the file', isAbandoned: true };
  const part = old.slice(...range);
  const pattern = patternOf('regexp', options.text('regexp') ?? '', 'm', 'g');
  const text = replaceAll('replace', part, pattern, options.text('replace') ?? '');
  return {
    text: old.slice(0, range[0]) + text + old.slice(range[1]),
    msg: text === part ? '' : `${part.match(pattern)?.length} replacements made`,
  };
}

/** From the first `after` to the next `before`. Without `after`, it ends at the last `before`. */
function rangeIn(text: string, options: ModuleOptions): [number, number] | undefined {
  const [after = '', before = ''] = [options.text('after'), options.text('before')];
  if (!after && !before) return [0, text.length];
  const pattern = `${after || '\\A'}(?P<between>.*${after && before ? '?' : ''})${before}`;
  return patternOf(after ? 'after' : 'before', pattern, 's', 'd').exec(text)?.indices?.groups?.between;
}
