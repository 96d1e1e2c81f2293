import { RunError } from '../../../values/errors.ts';
import type { ModuleOptions, PlayModule } from '../definition.ts';
import { backUp, expectParent, WRITING_OPERATIONS, writeFile } from '../files/changes/writing.ts';
import { oldText } from '../files/edits/editing.ts';
import { lookAt } from '../files/looks/path.ts';
import { linesOf } from '../system/look.ts';

const ITEMS =
  `as chroot core cpu data fsize locks maxlogins maxsyslogins memlock msgqueue nice nofile nproc priority rss
  rtprio sigpending stack`.split(/\s+/);

const UNLIMITED = ['unlimited', 'infinity', '-1'];

export const pamLimits: PlayModule = {
  collection: 'community.general',
  options: {
    domain: { type: 'text', isRequired: true },
    limit_type: { type: 'text', choices: ['-', 'hard', 'soft'], isRequired: true },
    limit_item: { type: 'text', choices: ITEMS, isRequired: true },
    value: { type: 'text', isRequired: true },
    use_max: { type: 'boolean', default: false },
    use_min: { type: 'boolean', default: false },
    comment: { type: 'text', default: '' },
    dest: { type: 'text', default: '/etc/security/limits.conf' },
    backup: { type: 'boolean', default: false },
  },
  operations: WRITING_OPERATIONS,
  differs: 'A last line that has no newline gets one before a limit is added.',
  async run(options, host) {
    if (options.flag('use_max') && options.flag('use_min'))
      throw new RunError('`use_max` and `use_min` exclude each other', 'keep one');
    expectValue(options.text('limit_item') ?? '', options.text('value') ?? '', '`value`');
    const found = await lookAt(host, options.text('dest') ?? '');
    expectParent(found);
    const old = (await oldText(host, found)) ?? '';
    const { text, line } = withLimit(old, options);
    // Ansible keeps a copy even if nothing changes.
    const backup = options.flag('backup') ? await backUp(host, found) : undefined;
    const changed = text !== undefined && (await writeFile(host, found, { text }, {}));
    return { changed, msg: line, ...(backup && { backup_file: backup }) };
  },
};

function expectValue(item: string, value: string, place: string): void {
  if (item !== 'nice' && item !== 'priority') {
    if (!/^\d+$/.test(value) && !UNLIMITED.includes(value))
      throw new RunError(`${place} must be a number from 0 up, or one of ${UNLIMITED.join(', ')}`);
  } else if (!/^[-+]?\d+$/.test(value) || Number(value) < -20 || Number(value) > 19)
    throw new RunError(`${place} must be a number from -20 to 19`);
}

/** There is no `text` if the file needs no change. `line` is the limit's last. */
function withLimit(old: string, options: ModuleOptions): { text?: string; line: string } {
  const key = ['domain', 'limit_type', 'limit_item'].map(options.text).join('\t');
  let comment = options.text('comment');
  const spell = (value?: string): string => `${key}\t${value}${comment ? `\t#${comment}` : ''}\n`;
  let [line, isChanged] = ['', false];
  const lines = linesOf(old).map((bare, index) => {
    const written = `${bare}\n`;
    if (written.startsWith('#')) return written;
    // Without one of its own, Ansible gives the limit the file's first comment after a rule, newline and all.
    comment ||= /#(.*)/s.exec(written)?.[1];
    const [domain, type, item = '', value, extra] = bare.replace(/#.*/s, '').trim().split(/\s+/);
    if (value === undefined || extra !== undefined) return written;
    expectValue(item, value, `the value in line ${index + 1} of ${options.text('dest')}`);
    if ([domain, type, item].join('\t') !== key) return written;
    const settled = settledValue(value, options);
    isChanged ||= settled !== value;
    line = settled === value ? written : spell(settled);
    return line;
  });
  if (line !== '') return { text: isChanged ? lines.join('') : undefined, line };
  line = spell(options.text('value'));
  return { text: lines.join('') + line, line };
}

function settledValue(old: string, options: ModuleOptions): string {
  const given = options.text('value') ?? '';
  if (given === old || (!options.flag('use_max') && !options.flag('use_min'))) return given;
  const size = (value: string): number => (UNLIMITED.includes(value) ? Infinity : Number(value));
  const isBetter = options.flag('use_max') ? size(given) > size(old) : size(given) < size(old);
  return isBetter ? given : old;
}
