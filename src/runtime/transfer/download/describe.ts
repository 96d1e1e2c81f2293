import { posix } from 'node:path';
import type { PayloadEntry } from '../../../files/payload.ts';
import { quoteWord } from '../../../values/render-script.ts';
import { NO_SUCH_SOURCE } from '../../far-side/transfer/common.ts';
import { LIST_SOURCE } from '../../far-side/transfer/get.ts';
import { parseAttributes } from '../comparison.ts';
import { runScript, ScriptFailure, type Side } from '../side.ts';
import type { Description, Request } from './origin.ts';

const TYPES: Record<string, PayloadEntry['type']> = { f: 'file', d: 'folder', l: 'link' };

/** Through the host's shell. */
export async function describe(
  side: Side,
  { source, start, pattern, exclude }: Request,
): Promise<Description | undefined> {
  const values = { source, start, globs: shellGlobs(pattern).map(quoteWord).join(' '), skip: skipTests(exclude) };
  let output: string;
  try {
    output = await runScript(side, { code: LIST_SOURCE, values, task: `fetch ${source}` });
  } catch (error) {
    if (error instanceof ScriptFailure && error.exitCode === NO_SUCH_SOURCE) return undefined;
    throw error;
  }
  const [kind, ...fields] = output.split('\0');
  const warn = (path: string): void =>
    side.context.log('warn', `${path} is left out: it is not a file, folder or link`);
  return { kind: kind as Description['kind'], entries: parseBatches(fields, warn) };
}

/** Globs for sh that match at least as much. A folder that one matches is listed whole. */
function shellGlobs(pattern: string[]): string[] {
  const deep = pattern.indexOf('**');
  if (deep === 0) return ['.'];
  const glob = (deep < 0 ? pattern : pattern.slice(0, deep)).filter(Boolean).join('/');
  // The shell matches bytes, so it is not told to count characters.
  return glob ? alternatives(glob).map((one) => one.replace(/\[(?!\w[\w-]*\])[^\]]+\]|[?\\]/g, '?*')) : [];
}

function alternatives(glob: string): string[] {
  const [, before, choices, after = ''] = /^(.*?)\{([^{}/]*,[^{}/]*)\}(.*)$/s.exec(glob) ?? [];
  if (choices === undefined) return [glob];
  return alternatives(after).flatMap((rest) => choices.split(',').map((choice) => before + choice + rest));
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
      else
        entries.push({
          path,
          type,
          mode,
          size: type === 'file' ? size : 0,
          target: target.replace(/\n$/, ''),
        });
    });
    at = end + 1;
  }
  return entries;
}
