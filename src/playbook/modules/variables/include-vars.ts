import { readdirSync } from 'node:fs';
import { basename, extname, join, resolve } from 'node:path';
import { expandHome } from '../../../files/home.ts';
import { isFolder } from '../../../files/is-folder.ts';
import { regexMatches, regexOf } from '../../../jinja/library/regex.ts';
import { toNative } from '../../../jinja/values/native.ts';
import { str } from '../../../jinja/values/print.ts';
import { itemsIn } from '../../../jinja/values/take.ts';
import type { PlayData } from '../../../program/playbook.ts';
import { RunError } from '../../../values/errors.ts';
import type { TaskValues } from '../../task-values.ts';
import { withRunErrors } from '../../templating/errors.ts';
import { unfilledValue } from '../../templating/filters/data.ts';
import type { WrittenVariable } from '../../templating/variable.ts';
import type { ModuleOptions, PlayModule } from '../definition.ts';
import { FREE_FORM } from '../options.ts';

const matches = (text: string, pattern: string): boolean =>
  withRunErrors(() => regexMatches(text, regexOf(pattern, '')));

/** Each folder's files in order, and then its folders. A `depth` of 0 sets no limit. */
function filesIn(folder: string, depth: number): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  const inner = depth === 1 ? [] : entries.filter((entry) => entry.isDirectory());
  return [
    ...entries.map(({ name }) => join(folder, name)).filter((path) => !isFolder(path)),
    ...inner.flatMap(({ name }) => filesIn(join(folder, name), Math.max(0, depth - 1))),
  ];
}

function chosenFiles(folder: string, options: ModuleOptions): string[] {
  const [wanted, extensions = []] = [options.text('files_matching'), options.texts('extensions')];
  const ignored = (options.texts('ignore_files') ?? []).flatMap((words) => words.split(/\s+/)).filter(Boolean);
  return filesIn(folder, options.number('depth') ?? 0).filter((path) => {
    const name = basename(path);
    if ((wanted && !matches(name, wanted)) || ignored.some((pattern) => matches(name, `${pattern}$`))) return false;
    if (extensions.includes(extname(name).slice(1))) return true;
    if (options.flag('ignore_unknown_extensions')) return false;
    throw new RunError(
      `${name} has none of the extensions ${extensions.join(', ')}`,
      'give `ignore_unknown_extensions`',
    );
  });
}

/** In a role it is below `vars`, and elsewhere beside the task's file. */
function folderNamed(name: string, values: TaskValues): string {
  const role = values.variable('role_path');
  const [nearest = '.'] = itemsIn(values.variable('ansible_search_path') ?? []).map(str);
  const start = role === undefined ? nearest : join(str(role), name.split('/')[0] === 'vars' ? '' : 'vars');
  const path = resolve(start, expandHome(name));
  if (isFolder(path)) return path;
  throw new RunError(`there is no folder ${name}`, "it is looked for in the role's `vars`, or beside the task's file");
}

function filesNamed(options: ModuleOptions, values: TaskValues): string[] {
  const [file, folder] = [options.text('file') ?? options.text(FREE_FORM)?.trim(), options.text('dir')];
  if (folder !== undefined && file === undefined) return chosenFiles(folderNamed(folder, values), options);
  if (file === undefined || folder !== undefined)
    throw new RunError('`include_vars` needs `file` or `dir`, and not both');
  const path = values.findFile('vars', file);
  if (path !== undefined) return [path];
  throw new RunError(`there is no file ${file}`, 'it is looked for in `vars`, of the role and beside the playbook');
}

function underOneName(name: string, variables: Map<string, WrittenVariable>): Map<string, WrittenVariable> {
  const [all, pairs] = [
    [...variables.values()],
    [...variables].map(([key, { data }]): [string, PlayData] => [key, data]),
  ];
  return new Map([[name, { data: { pairs }, at: all[0]?.at, isSecret: all.some(({ isSecret }) => isSecret) }]]);
}

export const includeVars: PlayModule = {
  isLocal: true,
  isFreeForm: true,
  options: {
    file: { type: 'path', localFileIn: 'vars' },
    dir: { type: 'path', localFileIn: 'vars' },
    name: { type: 'text' },
    depth: { type: 'integer', default: 0n },
    files_matching: { type: 'text' },
    ignore_files: { type: 'list' },
    extensions: { type: 'list', default: ['yaml', 'yml', 'json'] },
    ignore_unknown_extensions: { type: 'boolean', default: false },
    hash_behaviour: { type: 'text', choices: ['replace', 'merge'] },
  },
  async run(options, { values, store }) {
    const [paths, name] = [filesNamed(options, values), options.text('name')];
    // The result holds their values, so an encrypted file must make this a task that has read a secret.
    for (const path of paths) values.readFile(path);
    const read = new Map(paths.flatMap((path) => [...store.readVariables(path)]));
    const variables = name ? underOneName(name, read) : read;
    store.include(variables, { merges: options.text('hash_behaviour') === 'merge' });
    const facts = Object.fromEntries([...variables].map(([key, { data }]) => [key, toNative(unfilledValue(data))]));
    return { ansible_included_var_files: paths, ansible_facts: facts };
  },
};
