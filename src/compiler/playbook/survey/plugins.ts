// The Python that a role or a playbook brings with it, which scc cannot run.
import { posix } from 'node:path';
import { PLAY_LIBRARY } from '../../../playbook/templating/library.ts';
import { ignoredPlugin } from '../../diagnostics/catalogue/playbooks.ts';
import type { JinjaScan } from '../check/jinja.ts';
import type { PlayFinding } from '../findings.ts';
import type { PlayFolders } from '../folders.ts';

/** What each folder's files add. A module or a lookup has its file's name; filters and tests are named inside. */
const KINDS: Record<string, string> = {
  library: 'module',
  action_plugins: 'module',
  lookup_plugins: 'lookup',
  filter_plugins: 'filter',
  test_plugins: 'test',
};

const LACK = /^scc(?:'s Jinja)? has no ((?:module|lookup|filter|test) `\w+`)$/;

export class OwnPlugins {
  /** The file behind each, by words such as "module `name`". */
  readonly #files = new Map<string, string>();

  constructor(private readonly folders: PlayFolders) {}

  add(path: string): void {
    const kind = KINDS[posix.basename(posix.dirname(path))];
    if (!kind) return;
    const names = kind === 'module' || kind === 'lookup' ? [posix.parse(path).name] : this.#namesIn(path);
    for (const name of names) this.#files.set(`${kind} \`${name}\``, path);
  }

  /** The same finding, unless what it says that scc lacks is one of these. */
  explain<Finding extends PlayFinding>(finding: Finding): Finding {
    const [, lacking = ''] = LACK.exec(finding.message.message) ?? [];
    const path = this.#files.get(lacking);
    if (!path) return finding;
    const message = `the ${lacking} is this project's own Python, in ${this.folders.shown(path)}, which scc cannot run`;
    const help = `do the same with ${lacking.startsWith('module') ? '`script` or `command`' : '`set_fact` or a template'}`;
    return { ...finding, message: { ...finding.message, message, help } };
  }

  /** A plugin may take a usual name for something else. scc's own then runs, and nothing need fail. */
  replacedAmong(calls: JinjaScan['calls']): PlayFinding[] {
    return calls.flatMap(({ kind, name, at }) => {
      const path = this.#files.get(`${kind} \`${name}\``);
      if (!path || !PLAY_LIBRARY[`${kind}s`].has(name)) return [];
      // `#namesIn` takes any variable of the Python for a name too, which is too loose for this.
      if (!new RegExp(`["']${name}["']\\s*:`).test(this.#textOf(path))) return [];
      const effect = `scc's own ${kind} \`${name}\` runs here in place of the plugin's, and may give another result`;
      return [{ message: ignoredPlugin(this.folders.shown(path), effect), at }];
    });
  }

  #textOf(path: string): string {
    return this.folders.read(path, undefined, () => undefined)?.text ?? '';
  }

  /** The keys of a Python dictionary, in either spelling. */
  #namesIn(path: string): string[] {
    return [...this.#textOf(path).matchAll(/["'](\w+)["']\s*:|(\w+)\s*=/g)].map(
      ([, quoted, bare = '']) => quoted ?? bare,
    );
  }
}
