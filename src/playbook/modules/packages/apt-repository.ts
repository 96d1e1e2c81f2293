import { RunError } from '../../../values/errors.ts';
import type { ModuleHost, PlayModule } from '../definition.ts';
import { modeIn } from '../files/changes/attributes.ts';
import { WRITING_OPERATIONS } from '../files/changes/writing.ts';
import { rewriteText } from '../files/edits/rewrite.ts';
import { currentText } from '../system/look.ts';
import { fetchLists, RETRY_OPTIONS } from './apt-lists.ts';
import { askPackages } from './look.ts';
import { type AptSourceLine, fileNameFor, readSourceLine, readSourceLines, spellSourceLines } from './source-lines.ts';

const FOLDER = '/etc/apt/sources.list.d';

export const aptRepository: PlayModule = {
  options: {
    repo: { type: 'text', isRequired: true },
    state: { type: 'text', choices: ['absent', 'present'], default: 'present' },
    filename: { type: 'text' },
    mode: { type: 'raw' },
    update_cache: { type: 'boolean', aliases: ['update-cache'], default: true },
    ...RETRY_OPTIONS,
    install_python_apt: { type: 'boolean' },
    // These two concern only a `ppa:`.
    codename: { type: 'text' },
    validate_certs: { type: 'boolean' },
  },
  operations: ['package', ...WRITING_OPERATIONS],
  differs: 'It takes no `ppa:`, which only Launchpad can explain.',
  async run(options, host) {
    const [repo = '', state = '', filename] = ['repo', 'state', 'filename'].map(options.text);
    const source = sourceIn(repo);
    const old = await readSourceFiles(host);
    const files = new Map([...old].map(([path, text]) => [path, readSourceLines(text)]));
    const name = `${filename ?? fileNameFor(source)}.list`;
    const home = name.startsWith('/') ? name : `${FOLDER}/${name}`;
    const changed = state === 'present' ? addSource(files, source, home) : removeSource(files, source);
    if (!changed) return { changed, repo, state };

    // Ansible spells every file anew, and not only the one that has the source.
    for (const [path, lines] of files) {
      const mode = old.has(path) ? undefined : modeIn(options.all.get('mode'));
      await settleFile(host, path, spellSourceLines(lines), mode);
    }
    if (!options.flag('update_cache') || host.isCheck) return { changed, repo, state };
    try {
      await fetchLists(host, options);
    } catch (error) {
      for (const path of files.keys()) await settleFile(host, path, old.get(path) ?? '');
      throw error;
    }
    return { changed, repo, state };
  },
};

function sourceIn(repo: string): string {
  if (repo.startsWith('ppa:'))
    throw new RunError("scc's `apt_repository` takes no `ppa:`", 'give its `deb` line, and its key with `get_url`');
  const { source, isValid, isEnabled } = readSourceLine(repo);
  if (!isValid || !isEnabled) throw new RunError('`repo` is not a line for sources.list', 'start it with `deb`');
  return source;
}

async function readSourceFiles(host: ModuleHost): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  for (const path of await askPackages(host, 'apt_source_files'))
    files.set(path, (await currentText(host, path)) ?? '');
  return files;
}

/** A line that was commented out comes back where it is. */
function addSource(files: Map<string, AptSourceLine[]>, source: string, home: string): boolean {
  const same = [...files.values()].flat().filter((line) => line.source === source);
  if (same.length === 0)
    files.set(home, [...(files.get(home) ?? []), { source, isValid: true, isEnabled: true, comment: '' }]);
  const disabled = same.filter(({ isEnabled }) => !isEnabled);
  for (const line of disabled) line.isEnabled = true;
  return same.length === 0 || disabled.length > 0;
}

function removeSource(files: Map<string, AptSourceLine[]>, source: string): boolean {
  const isIt = (line: AptSourceLine): boolean => line.isEnabled && line.source === source;
  const isThere = [...files.values()].flat().some(isIt);
  for (const [path, lines] of files)
    files.set(
      path,
      lines.filter((line) => !isIt(line)),
    );
  return isThere;
}

async function settleFile(host: ModuleHost, path: string, text: string, mode?: string): Promise<void> {
  if (text === '') await host.operate('file', { path, state: 'absent' });
  else await rewriteText(host, path, () => text, { mode });
}
