import { posix } from 'node:path';
import { Missing, RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, OperationValues, PlayModule } from '../definition.ts';
import {
  ATTRIBUTE_OPTIONS,
  ATTRIBUTES_LACKING,
  attributesIn,
  hasAttributes,
  makeFolders,
  type PathAttributes,
  settleOwnAttributes,
} from './changes/attributes.ts';
import { type PathTimes, timesIn } from './changes/times.ts';
import { expectParent } from './changes/writing.ts';
import linksScript from './looks/links.sh';
import { type FoundPath, foundFields, hostPath, inFolder, lookAt, pathFields, stateOf } from './looks/path.ts';
import { fieldsIn, runLook } from './looks/script.ts';
import type { PathStatus } from './looks/status.ts';

const TIME_FORMAT = '%Y%m%d%H%M.%S';

interface FileTask {
  host: ModuleHost;
  options: ModuleOptions;
  found: FoundPath;
  src: string | undefined;
  attributes: PathAttributes;
  times: PathTimes;
}

/** Each gives whether it changed anything. */
const STATES: Record<string, (task: FileTask) => Promise<boolean>> = {
  absent: async ({ host, found }) => found.own !== undefined && operate(host, { path: found.path, state: 'absent' }),
  directory: ensureDirectory,
  file: expectFile,
  hard: ensureHardLink,
  link: ensureLink,
  touch,
};

export const file: PlayModule = {
  options: {
    path: { type: 'path', aliases: ['dest', 'name'], isRequired: true },
    state: { type: 'text', choices: Object.keys(STATES) },
    src: { type: 'path' },
    recurse: { type: 'boolean', default: false },
    force: { type: 'boolean', default: false },
    follow: { type: 'boolean', default: true },
    modification_time: { type: 'text' },
    modification_time_format: { type: 'text', default: TIME_FORMAT },
    access_time: { type: 'text' },
    access_time_format: { type: 'text', default: TIME_FORMAT },
    ...ATTRIBUTE_OPTIONS,
  },
  lacks: ATTRIBUTES_LACKING,
  operations: ['file'],
  differs: "`absent` refuses `/`, the login user's home, an empty path, and a folder in which something is mounted.",

  async run(options, host) {
    let path = await hostPath(options, 'path', host);
    const src = options.text('src') ? await hostPath(options, 'src', host) : undefined;
    let found = await lookAtAsWritten(host, path, options.text('state'));
    const state = options.text('state') ?? usualState(found, options);
    if (options.flag('recurse') && state !== 'directory') throw new RunError('`recurse` needs `state: directory`');
    if (src && state !== 'link' && state !== 'hard') throw new RunError('`src` needs `state: link` or `state: hard`');
    if (src && state === 'hard' && found.followed?.kind === 'directory') {
      path = inFolder(path, src);
      found = await lookAt(host, path);
    }
    if (found.target && options.flag('follow') && (state === 'directory' || state === 'file')) {
      path = found.resolved;
      found = await lookAt(host, path);
    }
    const attributes = state === 'absent' ? {} : attributesIn(options, found);
    const times = timesIn(options, state === 'touch' ? 'now' : 'preserve');
    const changed = await STATES[state]?.({ host, options, found, src, attributes, times });
    const names = ['link', 'hard'].includes(state)
      ? { dest: path, src }
      : { [state === 'touch' ? 'dest' : 'path']: path };
    const fields = changed ? await pathFields(host, found.path) : foundFields(found);
    return { changed, ...names, ...(state === 'absent' && { state }), ...fields };
  },
};

/** With a slash at its end, a link to a folder means that folder. */
async function lookAtAsWritten(host: ModuleHost, path: string, state: string | undefined): Promise<FoundPath> {
  const found = await lookAt(host, path);
  if (!path.endsWith('/') || !found.target || found.followed?.kind !== 'directory' || state === 'link') return found;
  if (state === 'absent')
    throw new RunError(`${path} is a link to a folder`, 'to remove the link, leave out the last /');
  return lookAt(host, found.resolved);
}

function usualState({ own }: FoundPath, options: ModuleOptions): string {
  if (own) return stateOf(own);
  return options.flag('recurse') ? 'directory' : 'file';
}

const operate = async (host: ModuleHost, fields: OperationValues): Promise<boolean> =>
  (await host.operate('file', fields)).changed;

const isSettled = (status: PathStatus | undefined, attributes: PathAttributes, times: PathTimes): boolean =>
  status !== undefined && hasAttributes(status, attributes) && !times.modified && !times.accessed;

async function expectFile({ host, found: { path, own }, attributes, times }: FileTask): Promise<boolean> {
  if (!own) throw new Missing(`${path} does not exist`, 'to make it, set `state` to directory or touch');
  if (own.kind === 'directory' || own.kind === 'link') throw new Missing(`${path} is a ${own.kind}, and not a file`);
  return !isSettled(own, attributes, times) && operate(host, { path, ...attributes, ...times });
}

async function touch({ host, options, found, attributes, times }: FileTask): Promise<boolean> {
  const { path, own } = found;
  if (!own) {
    expectParent(found);
    return operate(host, { path, state: 'file', ...attributes, ...times });
  }
  if (options.flag('follow')) return operate(host, { path, ...attributes, ...times });
  const settled = await settleOwnAttributes(host, found, attributes);
  return (await operate(host, { path, ...times })) || settled;
}

async function ensureDirectory({ host, options, found, attributes, times }: FileTask): Promise<boolean> {
  const { path, own } = found;
  if (own && own.kind !== 'directory') throw new Missing(`${path} exists already, as a ${own.kind}`);
  if (!own || !options.flag('recurse')) {
    await makeFolders(host, found.missingParents, attributes);
    return !isSettled(own, attributes, times) && operate(host, { path, state: 'directory', ...attributes, ...times });
  }
  if (times.modified || times.accessed)
    throw new RunError('scc lacks `recurse` for times', 'run `touch` with `command`');
  if (!attributes.mode && !attributes.owner) return false;
  const roots = [path];
  let changed = false;
  // The list grows, since Ansible goes on to whatever the links in a folder lead to.
  for (const root of roots) {
    changed = (await operate(host, { path: root, recursive: true, ...attributes })) || changed;
    for (const target of options.flag('follow') ? await linkTargetsIn(host, root) : [])
      if (!roots.some((known) => `${target}/`.startsWith(`${known}/`))) roots.push(target);
  }
  return changed;
}

const linkTargetsIn = async (host: ModuleHost, subject: string): Promise<string[]> =>
  fieldsIn(await runLook(host, `look into ${subject}`, linksScript, { subject }));

async function ensureLink({ host, options, found, src, attributes, times }: FileTask): Promise<boolean> {
  const { path } = found;
  const target = src ?? found.target;
  if (target === undefined) throw new RunError('`state: link` needs `src`');
  const force = options.flag('force');
  const behind = await lookAt(host, posix.isAbsolute(target) ? target : `${posix.dirname(path)}/${target}`);
  if (!behind.followed && !force)
    throw new Missing(`${target} does not exist`, 'to link to it anyway, add `force: true`');
  expectParent(found);
  const follows = options.flag('follow');
  const owner = follows ? undefined : attributes.owner;
  const isLinked = found.target === target && hasAttributes(found.own, { owner });
  const linked = !isLinked && (await operate(host, { path, state: 'link', target, force, owner }));
  const fields = { ...(follows && attributes), ...times };
  if (Object.values(fields).every((value) => value === undefined)) return linked;
  if (!behind.followed) {
    host.warn(`the owner, mode and times are not set through ${path}, which leads nowhere`);
    return linked;
  }
  if (isLinked && isSettled(behind.followed, attributes, times)) return false;
  return (await operate(host, { path: behind.path, ...fields })) || linked;
}

async function ensureHardLink({ host, options, found, src, attributes, times }: FileTask): Promise<boolean> {
  const { path, own } = found;
  if (src === undefined) {
    if (own && stateOf(own) === 'hard') return operate(host, { path, ...attributes, ...times });
    throw new RunError('`state: hard` needs `src`');
  }
  expectParent(found);
  const { resolved: target } = await lookAt(host, src);
  const force = options.flag('force') || own?.kind === 'link';
  return operate(host, { path, state: 'hardlink', target, force, ...attributes, ...times });
}
