import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { bytesOf, textOf } from '../../../values/bytes.ts';
import { Missing, RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, PlayModule } from '../definition.ts';
import { unescaped } from '../words.ts';
import { ATTRIBUTES_LACKING } from './changes/attributes.ts';
import { copyTo } from './changes/copying.ts';
import { localSource } from './changes/local-source.ts';
import { expectParent, WRITING_OPERATIONS, WRITING_OPTIONS } from './changes/writing.ts';
import { patternOf } from './edits/patterns.ts';
import { hostPath, inFolder, lookAt, pathFields, textAt } from './looks/path.ts';
import { lookInto } from './looks/tree.ts';

export const assemble: PlayModule = {
  options: {
    src: { type: 'path', isRequired: true, localFileIn: 'files' },
    dest: { type: 'path', isRequired: true },
    remote_src: { type: 'boolean', default: true },
    delimiter: { type: 'text' },
    regexp: { type: 'text' },
    ignore_hidden: { type: 'boolean', default: false },
    decrypt: { type: 'boolean', default: true },
    ...WRITING_OPTIONS,
  },
  lacks: ATTRIBUTES_LACKING,
  operations: WRITING_OPERATIONS,
  differs: 'A link at `dest` is replaced even if it leads to the same text.',

  async run(options, host) {
    if (host.isCheck) return host.passOver({ msg: 'a check does not write the fragments, so it cannot join them' });
    const { src, fragments } = await (options.flag('remote_src') ? fragmentsOnHost : fragmentsHere)(host, options);
    const dest = await hostPath(options, 'dest', host);
    const found = await lookAt(host, dest, 'sha1');
    if (found.followed?.kind === 'directory') throw new RunError(`${dest} is a folder, and \`dest\` must name a file`);
    expectParent(found);
    const copied = await copyTo(host, options, { content: { text: joined(fragments, options) } }, found);
    return { src, dest, ...copied, ...(await pathFields(host, dest)) };
  },
};

interface FragmentFolder {
  src: string;
  fragments: string[];
}

async function fragmentsOnHost(host: ModuleHost, options: ModuleOptions): Promise<FragmentFolder> {
  const src = await hostPath(options, 'src', host);
  if ((await lookAt(host, src)).followed?.kind !== 'directory')
    throw new Missing(`there is no folder ${src} on the host`, 'for one in the playbook, add `remote_src: false`');
  const names = (await lookInto(host, src, { depth: 1 })).entries.map(({ path }) => path);
  const fragments: string[] = [];
  for (const name of chosen(names, options)) {
    const { path, followed } = await lookAt(host, inFolder(src, name));
    if (followed?.kind === 'file') fragments.push(await textAt(host, path));
  }
  return { src, fragments };
}

function fragmentsHere(host: ModuleHost, options: ModuleOptions): FragmentFolder {
  const src = localSource(host, 'files', options);
  if (!statSync(src).isDirectory()) throw new RunError(`${options.text('src')} is no folder`);
  const names = readdirSync(src).filter((name) => statSync(join(src, name), { throwIfNoEntry: false })?.isFile());
  const read = (path: string): Buffer => (options.flag('decrypt') ? host.values.readFile(path) : readFileSync(path));
  return { src, fragments: chosen(names, options).map((name) => textOf(read(join(src, name)))) };
}

function chosen(names: string[], options: ModuleOptions): string[] {
  const pattern = patternOf('regexp', options.text('regexp') ?? '');
  return names
    .filter((name) => pattern.test(name) && !(options.flag('ignore_hidden') && name.startsWith('.')))
    .sort((one, other) => Buffer.compare(bytesOf(one), bytesOf(other)));
}

const withLineEnd = (text: string): string => (text.endsWith('\n') ? text : `${text}\n`);

function joined(fragments: string[], options: ModuleOptions): string {
  const delimiter = unescaped(options.text('delimiter') ?? '');
  // With fragments from this machine, Ansible adds a line end even to a delimiter that has one.
  const line = options.flag('remote_src') ? withLineEnd(delimiter) : `${delimiter}\n`;
  const last = fragments.length - 1;
  return fragments.map((text, index) => (index < last ? withLineEnd(text) : text)).join(delimiter && line);
}
