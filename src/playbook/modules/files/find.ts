import { posix } from 'node:path';
import { regexMatches } from '../../../jinja/library/regex.ts';
import { RunError } from '../../../values/errors.ts';
import type { Table } from '../../../values/value.ts';
import type { ModuleHost, ModuleOptions, PlayModule } from '../definition.ts';
import { linesOf, patternOf } from './edits/patterns.ts';
import nowScript from './looks/now.sh';
import { expandPath, lookAt, textAt } from './looks/path.ts';
import { runLook } from './looks/script.ts';
import { statusFields } from './looks/status.ts';
import { type FoundEntry, lookInto } from './looks/tree.ts';

export const find: PlayModule = {
  options: {
    paths: { type: 'list', aliases: ['name', 'path'], isRequired: true },
    patterns: { type: 'list', aliases: ['pattern'] },
    excludes: { type: 'list', aliases: ['exclude'] },
    use_regex: { type: 'boolean', default: false },
    file_type: { type: 'text', choices: ['any', 'directory', 'file', 'link'], default: 'file' },
    contains: { type: 'text' },
    read_whole_file: { type: 'boolean', default: false },
    age: { type: 'text' },
    age_stamp: { type: 'text', choices: ['atime', 'ctime', 'mtime'], default: 'mtime' },
    size: { type: 'text' },
    recurse: { type: 'boolean', default: false },
    depth: { type: 'integer' },
    hidden: { type: 'boolean', default: false },
    follow: { type: 'boolean', default: false },
    get_checksum: { type: 'boolean', default: false },
  },
  differs: '`examined` counts nothing below `depth`.',

  async run(options, host) {
    const tests = [nameTest(options), typeTest(options), sizeTest(options), await ageTest(options, host)];
    const depth = options.flag('recurse') ? options.number('depth') || undefined : 1;
    const files: Table[] = [];
    const skipped: Table = {};
    let examined = 0;
    for (const written of options.texts('paths') ?? []) {
      const folder = await expandPath(host, written);
      if (folder === '' || (await lookAt(host, folder)).followed?.kind !== 'directory') {
        skipped[folder] = `'${folder}' is not a directory`;
        host.warn(`${folder} is not a folder, so nothing is found in it`);
        continue;
      }
      const { entries, complaints } = await lookInto(host, folder, { depth, follow: options.flag('follow') });
      for (const complaint of complaints) host.warn(`in ${folder}: ${complaint}`);
      examined += entries.length;
      for (const entry of inWalkingOrder(entries).filter((each) => tests.every((test) => test(each)))) {
        const path = posix.join(folder, entry.path);
        if (await hasContent(host, options, path)) files.push(await described(host, options, path, entry));
      }
    }
    const msg = Object.keys(skipped).length > 0 ? 'Not all paths examined' : 'All paths examined';
    return { changed: false, files, matched: files.length, examined, skipped_paths: skipped, msg };
  },
};

/** A folder's files, then its folders, and then what those hold. */
function inWalkingOrder(entries: FoundEntry[]): FoundEntry[] {
  const visits = new Map([['.', 0], ...entries.map(({ path }, index) => [path, index + 1] as const)]);
  const rank = ({ path, status }: FoundEntry): number =>
    2 * (visits.get(posix.dirname(path)) ?? 0) + Number(status.kind === 'directory');
  return [...entries].sort((one, other) => rank(one) - rank(other));
}

type EntryTest = (entry: FoundEntry) => boolean;

/** `*`, `?`, `[a-z]` and `[!a-z]`, as a Python regex for a whole name. */
function globAsRegex(glob: string): string {
  const spelt = glob.replace(/\[!?\]?[^\]]*\]|\W/gu, (piece) => {
    if (piece === '*' || piece === '?') return piece === '*' ? '.*' : '.';
    if (!/^\[./su.test(piece)) return `\\${piece}`;
    return piece.replaceAll('\\', '\\\\').replace(/^\[\^/, '[\\^').replace(/^\[!/, '[^');
  });
  return `(?s)${spelt}\\Z`;
}

function nameTest(options: ModuleOptions): EntryTest {
  const [patterns = [], excludes = []] = ['patterns', 'excludes'].map((option) =>
    options
      .texts(option)
      ?.map((text) => patternOf(option, options.flag('use_regex') ? text : globAsRegex(text), '', 'y')),
  );
  return ({ path }) => {
    const name = posix.basename(path);
    const fits = (pattern: RegExp): boolean => regexMatches(name, new RegExp(pattern));
    if (name.startsWith('.') && !options.flag('hidden')) return false;
    return (patterns.length === 0 || patterns.some(fits)) && !excludes.some(fits);
  };
}

const typeTest =
  (options: ModuleOptions): EntryTest =>
  ({ status }) =>
    ['any', status.kind].includes(options.text('file_type') ?? '');

/** The option is the least that a value may be, or after a minus the most. */
function boundIn(options: ModuleOptions, name: string, units: Record<string, number>): (value: number) => boolean {
  const text = options.text(name);
  if (text === undefined) return () => true;
  const [, count, unit = ''] = /^(-?\d+)([a-z]?)$/.exec(text.toLowerCase()) ?? [];
  const bound = Number(count) * (unit ? (units[unit] ?? Number.NaN) : 1);
  if (Number.isNaN(bound))
    throw new RunError(
      `\`${name}\` cannot be "${text}"`,
      `write a whole number, and one of ${Object.keys(units).join(', ')}`,
    );
  return (value) => (bound >= 0 ? value >= bound : value <= -bound);
}

function sizeTest(options: ModuleOptions): EntryTest {
  const fits = boundIn(options, 'size', { b: 1, k: 2 ** 10, m: 2 ** 20, g: 2 ** 30, t: 2 ** 40 });
  return ({ status }) => status.kind !== 'file' || fits(status.size);
}

async function ageTest(options: ModuleOptions, host: ModuleHost): Promise<EntryTest> {
  const fits = boundIn(options, 'age', { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 });
  const now = options.all.has('age') ? Number(`${await runLook(host, 'read the clock', nowScript)}`) : 0;
  const stamp = options.text('age_stamp') as 'atime' | 'ctime' | 'mtime';
  return ({ status }) => fits(Math.max(now - Math.floor(status[stamp]), 0));
}

async function hasContent(host: ModuleHost, options: ModuleOptions, path: string): Promise<boolean> {
  const wanted = options.text('contains');
  if (wanted === undefined || options.text('file_type') !== 'file') return true;
  const text = (await textAt(host, path)).replace(/\r\n?/g, '\n');
  if (options.flag('read_whole_file')) return regexMatches(text, patternOf('contains', wanted));
  const atStart = patternOf('contains', wanted, '', 'y');
  return linesOf(text).some((line) => regexMatches(line, atStart));
}

async function described(
  host: ModuleHost,
  options: ModuleOptions,
  path: string,
  { status }: FoundEntry,
): Promise<Table> {
  const hasChecksum = options.flag('get_checksum') && status.kind === 'file';
  return {
    path,
    ...statusFields(status),
    gr_name: status.group ?? '',
    pw_name: status.user ?? '',
    checksum: hasChecksum ? (await lookAt(host, path, 'sha1')).digest : undefined,
  };
}
