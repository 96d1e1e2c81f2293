import { readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { nameGlob } from '../../../../program/glob.ts';
import { readOptional } from '../read-optional.ts';

/** By lower-case keyword. The first value wins, but for keywords that add up. */
export type SshSettings = Map<string, string[]>;

interface Directive {
  keyword: string;
  words: string[];
  /** The pattern lists of the `Host` lines above it, which must all match. */
  hosts: string[][];
  underMatch: boolean;
}

const MAX_INCLUDE_DEPTH = 16;

/** The lines of an ssh_config and of the files that it includes, which are relative to its folder. */
export function readDirectives(file: string, home: string): Directive[] {
  const read = (path: string, outer: Pick<Directive, 'hosts' | 'underMatch'>, depth: number): Directive[] => {
    let scope = outer;
    return readOptional(path)
      .split('\n')
      .flatMap((line) => {
        const [, name, rest = ''] = /^\s*(\w+)[\s=]+(.*)/.exec(line) ?? [];
        if (!name) return [];
        const keyword = name.toLowerCase();
        const words = splitWords(rest);
        if (keyword === 'host') scope = { ...outer, hosts: [...outer.hosts, words] };
        else if (keyword === 'match') scope = { ...outer, underMatch: true };
        else if (keyword !== 'include') return [{ keyword, words, ...scope }];
        else if (depth < MAX_INCLUDE_DEPTH) {
          const paths = words.flatMap((word) => expandGlob(resolve(dirname(file), word.replace(/^~(?=\/)/, home))));
          return paths.flatMap((included) => read(included, scope, depth + 1));
        }
        return [];
      });
  };
  return read(file, { hosts: [], underMatch: false }, 0);
}

const splitWords = (text: string): string[] =>
  (text.replace(/\s#.*/, '').match(/(?:"[^"]*"|\S)+/g) ?? []).map((word) => word.replaceAll('"', ''));

function expandGlob(pattern: string): string[] {
  if (!/[*?[]/.test(pattern)) return [pattern];
  const names = nameGlob(basename(pattern));
  return expandGlob(dirname(pattern)).flatMap((folder) => {
    try {
      const found = readdirSync(folder).filter((name) => names.test(name));
      return found.sort().map((name) => join(folder, name));
    } catch {
      return [];
    }
  });
}

export function toSettings(entries: [keyword: string, value: string][]): SshSettings {
  const settings: SshSettings = new Map();
  for (const [keyword, value] of entries) settings.set(keyword, [...(settings.get(keyword) ?? []), value]);
  return settings;
}
