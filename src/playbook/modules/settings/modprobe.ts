import { RunError } from '../../../values/errors.ts';
import { splitWords } from '../../../values/python/shlex.ts';
import type { ModuleHost, PlayModule } from '../definition.ts';
import { WRITING_OPERATIONS } from '../files/changes/writing.ts';
import { rewriteText } from '../files/edits/rewrite.ts';
import { askSystem, currentText, linesOf } from '../system/look.ts';

export const modprobe: PlayModule = {
  collection: 'community.general',
  options: {
    name: { type: 'text', isRequired: true },
    params: { type: 'text', default: '' },
    state: { type: 'text', choices: ['absent', 'present'], default: 'present' },
    persistent: { type: 'text', choices: ['absent', 'disabled', 'present'], default: 'disabled' },
  },
  operations: ['kernel_module', ...WRITING_OPERATIONS],
  differs:
    'It is tested only with a stand-in for the kernel. `-` and `_` are the same in the name of a built-in module too. `--undo` loads a module again without its parameters.',
  async run(options, host) {
    const [name = '', params = '', state, persistent] = ['name', 'params', 'state', 'persistent'].map(options.text);
    const parameters = splitWords(params);
    if (!parameters) throw new RunError('a quote in `params` is never closed');
    await host.operate('kernel_module', { name, parameters, state });
    if (persistent !== 'disabled') await settleBootFiles(host, name, params, persistent === 'present');
    return { name, params, state };
  },
};

/** The operation has seen to it that `name` has no character with a meaning in a pattern or a path. */
async function settleBootFiles(host: ModuleHost, name: string, params: string, isWanted: boolean): Promise<void> {
  const loading = await BootLines.read(host, '/etc/modules-load.d', new RegExp(`^ *(${name}) *(?:[#;].*)?\n?$`));
  const setting = await BootLines.read(
    host,
    '/etc/modprobe.d',
    new RegExp(`^options ${name} (\\w+=\\S+) *(?:[#;].*)?\n?$`),
  );
  if (!isWanted) {
    await loading.commentOut();
    return setting.commentOut();
  }
  if (loading.values.size === 0) await rewriteText(host, `/etc/modules-load.d/${name}.conf`, () => `${name}\n`);
  const wanted = params.match(/\S+/g) ?? [];
  if (new Set(wanted).size === setting.values.size && wanted.every((each) => setting.values.has(each))) return;
  await setting.commentOut();
  const lines = wanted.map((each) => `options ${name} ${each}`);
  await rewriteText(host, `/etc/modprobe.d/${name}.conf`, () => `${lines.join('\n')}\n`);
}

/** The lines about one module in all the files of a folder. */
class BootLines {
  /** What the pattern's group has matched. */
  readonly values = new Set<string>();
  readonly #linesByPath = new Map<string, string[]>();

  private constructor(
    private readonly host: ModuleHost,
    private readonly pattern: RegExp,
  ) {}

  static async read(host: ModuleHost, folder: string, pattern: RegExp): Promise<BootLines> {
    const found = new BootLines(host, pattern);
    for (const path of linesOf(await askSystem(host, 'files_in', folder))) {
      const lines = ((await currentText(host, path)) ?? '').split(/(?<=\n)/);
      const values = lines.flatMap((line) => pattern.exec(line)?.[1] ?? []);
      if (values.length > 0) found.#linesByPath.set(path, lines);
      for (const value of values) found.values.add(value);
    }
    return found;
  }

  /** As with Ansible, such a file is left with an empty line between each two. */
  async commentOut(): Promise<void> {
    for (const [path, lines] of this.#linesByPath)
      await rewriteText(this.host, path, () =>
        lines.map((line) => (this.pattern.test(line) ? `#${line}` : line)).join('\n'),
      );
  }
}
