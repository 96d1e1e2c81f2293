// ssh_config on a machine that has no ssh to read it: `Host` blocks and `Include`, but not `Match`.
import { readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { nameGlob } from '../../../../program/glob.ts';
import { readOptional } from '../read-optional.ts';
import { matchesPatterns } from './patterns.ts';
import { type SshSettings, toSettings } from './settings.ts';

interface ConfigReading {
  host: string;
  home: string;
  entries: [keyword: string, value: string][];
  hasMatch: boolean;
}

const MAX_INCLUDE_DEPTH = 16;
/** `ssh -G` gives each of their words a line. */
const LISTS = ['sendenv', 'setenv'];

/** `options` are lines that come before all the files. */
export function readWithoutSsh(
  { host, home }: Pick<ConfigReading, 'host' | 'home'>,
  options: string[],
  files: string[],
): { settings: SshSettings; hasMatch: boolean } {
  const reading: ConfigReading = { host, home, entries: [], hasMatch: false };
  readLines(options, home, reading, 0);
  for (const file of files) readLines(readOptional(file).split('\n'), dirname(file), reading, 0);
  return { settings: toSettings(reading.entries), hasMatch: reading.hasMatch };
}

function readLines(lines: string[], folder: string, reading: ConfigReading, depth: number): void {
  let applies = true;
  for (const line of lines) {
    const [, name = '', rest = ''] = /^\s*(\w+)[\s=]+(.*)/.exec(line) ?? [];
    const [keyword, words] = [name.toLowerCase(), splitWords(rest)];
    if (keyword === 'host') applies = matchesPatterns(reading.host, words, 'exact case');
    else if (keyword === 'match') [applies, reading.hasMatch] = [false, true];
    else if (!applies || !keyword) continue;
    else if (LISTS.includes(keyword)) for (const word of words) reading.entries.push([keyword, word]);
    else if (keyword !== 'include') reading.entries.push([keyword, words.join(' ')]);
    else if (depth < MAX_INCLUDE_DEPTH) {
      const paths = words.flatMap((word) => expandGlob(resolve(folder, word.replace(/^~(?=\/)/, reading.home))));
      for (const path of paths) readLines(readOptional(path).split('\n'), folder, reading, depth + 1);
    }
  }
}

function splitWords(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  const comment = words.findIndex((word) => word.startsWith('#'));
  return words.slice(0, comment < 0 ? undefined : comment).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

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
