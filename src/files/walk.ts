import { posix } from 'node:path';
import { type Excludes, excluder, pathGlob, splitGlob } from './path-glob.ts';
import { joined } from './places.ts';
import type { Listing, SourceEntry } from './source.ts';
import type { FileTree, TreeEntry } from './tree.ts';

/**
 * What `path` names below `root`, which is never read as a glob; undefined for nothing. A link that is named is
 * followed, and one inside a folder is kept.
 */
export function listSources(tree: FileTree, root: string, path: string, exclude: string[]): Listing | undefined {
  const excludes = excluder(exclude);
  const whole = joined(root, path);
  const itself = tree.entry(whole, true);
  if (itself && itself.type !== 'link') {
    const entries = contents(tree, whole, itself, excludes);
    return { isGlob: false, sources: [{ name: /(^|\/)\.\.?\/*$/.test(path) ? '.' : posix.basename(whole), entries }] };
  }
  const glob = splitGlob(path);
  if (!glob) return undefined;
  const { start, names } = glob;
  const folder = joined(root, start);
  const matches = outermost(matching(tree, folder, names.filter(Boolean)));
  const sources = matches.flatMap((name) => {
    const entry = tree.entry(joined(folder, name), true);
    if (!entry || (path.endsWith('/') && entry.type !== 'folder')) return [];
    if (excludes(name, entry.type === 'folder') || parents(name).some((parent) => excludes(parent, true))) return [];
    const excludesBelow: Excludes = (below, isFolder) => excludes(`${name}/${below}`, isFolder);
    return [{ name, entries: contents(tree, joined(folder, name), entry, excludesBelow) }];
  });
  return sources.length > 0 ? { isGlob: true, start, sources } : undefined;
}

const parents = (path: string): string[] => [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));

/** A folder that matches brings all that it holds. */
function outermost(paths: Iterable<string>): string[] {
  const all = new Set(paths);
  return [...all].filter((path) => !parents(path).some((parent) => all.has(parent))).sort();
}

/** As in a shell, a wildcard does not match a leading dot, and `**` does not follow links. */
function* matching(tree: FileTree, root: string, [glob, ...rest]: string[], path = ''): Generator<string> {
  if (glob === undefined) {
    if (tree.entry(joined(root, path), false)) yield path;
    return;
  }
  const pattern = pathGlob(glob);
  if (glob === '**' && rest.length > 0) yield* matching(tree, root, rest, path);
  for (const name of tree.names(joined(root, path))) {
    if (!pattern.test(name) || (name.startsWith('.') && !glob.startsWith('.'))) continue;
    const below = joined(path, name);
    if (glob !== '**' || rest.length === 0) yield* matching(tree, root, rest, below);
    else if (tree.entry(joined(root, below), false)?.type !== 'link')
      yield* matching(tree, root, [glob, ...rest], below);
  }
}

function contents(tree: FileTree, root: string, itself: TreeEntry, excludes: Excludes): SourceEntry[] {
  const entries: SourceEntry[] = [];
  const add = (path: string, entry: TreeEntry): void => {
    entries.push({ ...entry, path });
    if (entry.type !== 'folder') return;
    const folder = joined(root, path);
    // Joining is slow, so it is done once a folder, for a name that is then cut off.
    const [outer, inner] = [folder, path].map((start) => joined(start, 'x').slice(0, -1));
    for (const name of tree.names(folder)) {
      const child = tree.entry(outer + name, false);
      if (child && !excludes(inner + name, child.type === 'folder')) add(inner + name, child);
    }
  };
  add('', itself);
  return entries;
}
