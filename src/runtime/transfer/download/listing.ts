import { posix } from 'node:path';
import { RunError } from '../../errors.ts';
import { isGlob } from '../../files/path-glob.ts';
import type { PayloadEntry } from '../../files/payload.ts';
import { payloadTree } from '../../files/tree.ts';
import { type Listing, listSources } from '../../files/walk.ts';
import { quoteWord } from '../../program/render-script.ts';
import { parseAttributes } from '../comparison.ts';
import { NO_SUCH_SOURCE } from '../scripts/common.ts';
import { LIST_SOURCE } from '../scripts/get.ts';
import { onHost, runScript, ScriptFailure, type Side } from '../side.ts';

const TYPES: Record<string, PayloadEntry['type']> = { f: 'file', d: 'folder', l: 'link' };

/** `folder` is where the paths of its entries start, on the host. */
export type RemoteListing = Listing & { folder: string };

/** The host lists what may match, and the rules for local sources then choose from that. */
export async function listRemote(side: Side, source: string, exclude: string[]): Promise<RemoteListing> {
  const names = source.split('/');
  const fixed = names.findIndex(isGlob);
  const start = fixed === 0 ? '.' : `${names.slice(0, fixed).join('/')}/`;
  const pattern = fixed < 0 ? [] : names.slice(fixed);
  const values = { source, start, glob: shellGlob(pattern), skip: skipTests(exclude) };
  const missing = new RunError(
    `cannot fetch ${source}${onHost(side)}: ${fixed < 0 ? 'no such file or folder' : 'nothing matches'}`,
  );
  const output = await runScript(side, { code: LIST_SOURCE, values, task: `fetch ${source}` }).catch((error) => {
    throw error instanceof ScriptFailure && error.exitCode === NO_SUCH_SOURCE ? missing : error;
  });

  const [kind, ...fields] = output.split('\0');
  const entries = parseBatches(fields, (path) => {
    if (kind === 'file') throw new RunError(`cannot fetch ${source}${onHost(side)}: it is no regular file`);
    side.context.log('warn', `${path} is left out: it is not a file, folder or link`);
  });
  const tree = payloadTree({
    entries: entries.map((entry) => ({ ...entry, path: kind === 'file' ? '.' : contained(entry.path, side) })),
    async *read() {},
  });
  const listing = listSources(tree, '.', kind === 'glob' ? pattern.join('/') : '.', exclude);
  if (!listing) throw missing;
  if (kind === 'glob') return { ...listing, folder: start };
  const name = /^\.{0,2}$/.test(posix.basename(source)) || source === '~' ? '.' : posix.basename(source);
  const sources = listing.sources.map(({ entries }) => ({ name, entries }));
  return { isGlob: false, sources, folder: kind === 'file' ? posix.dirname(source) : source };
}

/** A glob for sh that matches at least as much, with the folders that it matches listed whole. */
function shellGlob(pattern: string[]): string {
  const deep = pattern.indexOf('**');
  if (deep === 0) return '.';
  const names = (deep < 0 ? pattern : pattern.slice(0, deep)).filter(Boolean);
  return names.map((name) => name.replace(/\{[^{}]*,[^{}]*\}|\[[^\]]+\]|[?\\]/g, '*')).join('/');
}

/** Excluded folders are not entered, so they may be huge or unreadable. */
function skipTests(exclude: string[]): string {
  const names = exclude.filter((pattern) => /^[^/{[?\\]+\/?$/.test(pattern));
  if (names.length === 0) return '';
  const tests = names.map((name) => `-name ${quoteWord(name.replace('/', ''))}`).join(' -o ');
  return `-type d ! -name . '(' ${tests} ')' -prune -o`;
}

function parseBatches(fields: string[], onSpecial: (path: string) => void): PayloadEntry[] {
  const entries: PayloadEntry[] = [];
  for (let at = 0; /^\d+$/.test(fields[at] ?? ''); ) {
    const end = at + 1 + 2 * Number(fields[at]);
    parseAttributes(fields[end] ?? '').forEach(({ mode, size }, index) => {
      const [named = '', target = ''] = fields.slice(at + 1 + 2 * index, at + 3 + 2 * index);
      const [type, path] = [TYPES[named.charAt(0)], named.slice(1)];
      if (!type) onSpecial(posix.normalize(path));
      // A setuid bit would give the file's new owner's rights to the host's program.
      else
        entries.push({
          path,
          type,
          mode: mode & 0o777,
          size: type === 'file' ? size : 0,
          target: target.replace(/\n$/, ''),
        });
    });
    at = end + 1;
  }
  return entries;
}

function contained(path: string, side: Side): string {
  const names = path.split('/').filter((name) => name !== '' && name !== '.');
  if (!names.includes('..')) return names.join('/') || '.';
  throw new RunError(`cannot fetch ${path}${onHost(side)}: it would land outside the destination`);
}
