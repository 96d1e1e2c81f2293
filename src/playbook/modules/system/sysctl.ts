import { RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, PlayModule } from '../definition.ts';
import { WRITING_OPERATIONS } from '../files/changes/writing.ts';
import { rewriteText } from '../files/edits/rewrite.ts';
import { hostPath } from '../files/looks/path.ts';
import { booleanOf } from '../options.ts';
import { askSystem, linesOf, textOfLines } from './look.ts';

export const sysctl: PlayModule = {
  collection: 'ansible.posix',
  options: {
    name: { type: 'text', aliases: ['key'], isRequired: true },
    value: { type: 'text', aliases: ['val'] },
    state: { type: 'text', choices: ['absent', 'present'], default: 'present' },
    sysctl_file: { type: 'path', default: '/etc/sysctl.conf' },
    reload: { type: 'boolean', default: true },
    sysctl_set: { type: 'boolean' },
    ignoreerrors: { type: 'boolean' },
  },
  operations: ['sysctl', 'sysctl_load', ...WRITING_OPERATIONS],
  differs: 'It is for Linux. `reload` loads the file only if the kernel has another value for one of its lines.',
  async run(options, host) {
    const name = options.text('name')?.trim() ?? '';
    // With =, even asking for its value would set one.
    if (/^$|[=\n]/.test(name)) throw new RunError("`name` must be one parameter's, without its value");
    const value = options.text('state') === 'present' ? settingOf(options) : undefined;
    const file = await hostPath(options, 'sysctl_file', host);
    const isLiveWrong = value !== undefined && (await settleLiveValue(name, value, options, host));
    const written = await rewriteText(host, file, (old = '') => withSetting(old, name, value));
    const changed = written.changed || isLiveWrong;
    if (changed && options.flag('reload') && !host.isCheck)
      await host.operate('sysctl_load', { file, ignore_unknown: options.flag('ignoreerrors') });
    return { changed };
  },
};

function settingOf(options: ModuleOptions): string {
  const value = options.text('value')?.trim();
  if (!value) throw new RunError('`sysctl` needs a `value` that is not empty');
  if (value.includes('\n')) throw new RunError('`value` has several lines');
  const truth = /^[a-z]+$/i.test(value) ? booleanOf(value) : undefined;
  return truth === undefined ? value : `${Number(truth)}`;
}

/** True if the task minds the kernel's value, and that was another. */
async function settleLiveValue(
  name: string,
  value: string,
  options: ModuleOptions,
  host: ModuleHost,
): Promise<boolean> {
  if (!options.flag('sysctl_set') && !options.flag('reload')) return false;
  // In a file a minus may stand before a name, where `sysctl` would take it for an option.
  const answer = await askSystem(host, 'parameter', name.replace(/^-+/, ''));
  const words = (text: string): string => text.trim().replace(/\s+/g, ' ');
  if (answer === '') return true;
  if (words(answer.slice(1)) === words(value)) return false;
  if (options.flag('sysctl_set')) await host.operate('sysctl', { name, value, persist: false });
  return true;
}

/** Undefined if the file needs no change. Otherwise all its settings are spelt anew, each name once. */
function withSetting(text: string, name: string, value: string | undefined): string | undefined {
  const lines = linesOf(text).map((written) => {
    const line = written.trim();
    const [, key, setting] = /^(?![#;])(.*?)\s*=\s*(.*)$/.exec(line) ?? [];
    return { line, key, setting };
  });
  if (lines.findLast(({ key }) => key === name)?.setting === value) return undefined;
  const firsts = lines.filter(
    ({ key }, index) => key === undefined || lines.findIndex((other) => other.key === key) === index,
  );
  const kept = firsts.flatMap(({ line, key, setting }) => {
    if (key !== name) return key === undefined ? line : `${key}=${setting}`;
    return value === undefined ? [] : `${name}=${value}`;
  });
  const isNew = value !== undefined && !lines.some(({ key }) => key === name);
  return textOfLines(isNew ? [...kept, `${name}=${value}`] : kept);
}
