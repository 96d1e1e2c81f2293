import { existsSync, lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { editorSchema } from '#schema';
import { readPackageFile } from '../compiler/package.ts';
import { SCHEMA_FILE, schemaLine } from '../compiler/schema/schema-line.ts';
import { withoutRepeats } from '../compiler/schema/without-repeats.ts';
import type { DocumentFormat } from '../files/documents/parse.ts';
import { columns } from '../values/display.ts';
import { UsageError } from '../values/errors.ts';
import { quoteWord } from '../values/render-script.ts';
import { systemReason } from '../values/system-reason.ts';
import { write } from './terminal.ts';
import { readCommandLine, type Usage } from './usage.ts';

const STARTERS = ['local', 'deploy', 'fleet', 'tasks'];
const EXTENSIONS = ['.toml', '.yaml', '.yml'];

export const usage: Usage = {
  synopsis: 'init [STARTER] [FILE] [OPTIONS]',
  summary: `Write a scenario to start from: ${STARTERS.join(', ')}. It never overwrites a file.`,
  flags: [
    { name: 'output', short: 'o', value: 'FILE|DIR/', help: 'Where to write; scenario.toml by default' },
    { name: 'format', value: 'FORMAT', choices: ['toml', 'yaml'], help: 'By default that of the file' },
    { name: 'no-schema', help: `Write neither ${SCHEMA_FILE}, for editors, nor the line that names it` },
    { name: 'list', help: 'Show the starters' },
  ],
  choices: { STARTER: STARTERS },
};

export async function run(argv: string[]): Promise<number> {
  const parsed = await readCommandLine(argv, usage);
  if (!parsed) return 0;
  const { words, flags } = parsed;
  if (flags.list) return write('stdout', starterList()).then(() => 0);
  const isPath = (word: string): boolean => /[./]/.test(word);
  const paths = [...words.filter(isPath), ...(flags.output ?? [])];
  const [starter = 'local', ...others] = words.filter((word) => !isPath(word));
  if (!STARTERS.includes(starter))
    throw new UsageError(`there is no starter "${starter}"`, `choose from ${STARTERS.join(', ')}`);
  if (others.length > 0 || paths.length > 1) throw new UsageError('scc init writes one starter to one file');

  const file = fileFor(paths[0] ?? './', flags.format?.at(-1));
  const namesSchema = !flags['no-schema'];
  create(file, (namesSchema ? `${schemaLine(formatOf(file))}\n` : '') + starterText(starter, formatOf(file)));
  const schema = join(dirname(file), SCHEMA_FILE);
  const writesSchema = namesSchema && !lstatSync(schema, { throwIfNoEntry: false });
  if (writesSchema) create(schema, `${JSON.stringify(withoutRepeats(editorSchema()))}\n`);
  const named = /^scenario\.\w+$/.test(file) ? '' : ` ${quoteWord(file)}`;
  const isRemote = starter === 'deploy' || starter === 'fleet';
  const next = [
    [`scc check${named}`, 'finds mistakes'],
    [`scc run${named}${isRemote ? ' --local' : ''}`, isRemote ? 'tries it on this machine' : 'runs it'],
    [`scc build${named}`, 'compiles it to one file'],
  ];
  await write(
    'stdout',
    `Wrote ${file}${writesSchema ? `, and ${schema} for editors` : ''}. Next:\n  ${columns(next).join('\n  ')}\n`,
  );
  return 0;
}

const formatOf = (file: string): DocumentFormat => (extname(file) === '.toml' ? 'toml' : 'yaml');

const starterText = (name: string, format: string): string => readPackageFile(`templates/starters/${name}.${format}`);

function starterList(): string {
  const rows = STARTERS.map((name) => [name, /^description: (.*)/.exec(starterText(name, 'yaml'))?.[1] ?? '']);
  return `${columns(rows).join('\n')}\n`;
}

function fileFor(path: string, format: string | undefined): string {
  if (path.endsWith('/') || existsSync(`${path}/.`)) {
    // A second default file would hide the first, or be hidden by it.
    const taken = EXTENSIONS.map((extension) => join(path, `scenario${extension}`)).find(existsSync);
    if (taken) throw alreadyThere(taken);
    return join(path, `scenario.${format ?? 'toml'}`);
  }
  if (!EXTENSIONS.includes(extname(path)))
    throw new UsageError(`${path} is no name for a scenario`, 'end it in .toml, .yaml or .yml, or in / for a folder');
  if (format && format !== formatOf(path)) throw new UsageError(`--format ${format} does not fit the name ${path}`);
  return path;
}

function create(file: string, text: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: 'wx' });
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST' && syscall === 'open') throw alreadyThere(file);
    throw new UsageError(`cannot write ${file}: ${systemReason(error)}`);
  }
}

const alreadyThere = (file: string): UsageError =>
  new UsageError(`${file} already exists, and was left as it is`, 'add another name, such as other.toml');
