// The `rsync_opts` of `synchronize`. With `delete`, a pattern that is misread loses the files that it was to keep.
import { posix } from 'node:path';
import { pathGlob } from '../../../files/path-glob.ts';
import { RunError } from '../../../values/errors.ts';

/** These have no bearing on the outcome. */
const IDLE_WORD =
  /^(?:-[cqvzh]+|--(?:checksum|compress|quiet|verbose|no-motd|partial|progress|stats|omit-dir-times|no-times|no-owner|no-group))$/;

/** A rule's sign, braces, an escape, a named class, and two stars other than as the last name. */
const READ_OTHERWISE = /^[-+] |^!$|[{\\]|\[:|\*\*.|[^/]\*\*/;

/** Without a slash at its end, the folder itself is sent, and not only what it holds. */
export const isSentByName = (src: string): boolean => !/(^|\/)\.?$/.test(src);

/** As the globs of an upload, which start inside `src`. */
export function exclusionsIn(words: string[], src: string): string[] {
  return words.flatMap((word) => {
    if (IDLE_WORD.test(word)) return [];
    const pattern = /^--exclude=(.+)$/s.exec(word)?.[1];
    const globs = pattern && globsFor(pattern, isSentByName(src) ? posix.basename(src) : undefined);
    if (globs) return globs;
    throw new RunError(
      `scc's \`synchronize\` lacks ${word} in \`rsync_opts\``,
      'it has --exclude=GLOB for what `src` holds, with *, ? and [a-z]',
    );
  });
}

/** To rsync, each path starts with `top`, the name of a folder that is sent by it. Undefined if no globs mean the same. */
function globsFor(written: string, top: string | undefined): string[] | undefined {
  const pattern = written.replace(/^\*\*\/(?=[^/])/, '').replace(/\/\*\*\*$/, '/');
  if (READ_OTHERWISE.test(pattern)) return undefined;
  const isAnchored = pattern.startsWith('/');
  const anywhere = isAnchored ? [] : [`**/${pattern}`];
  if (top === undefined) return isAnchored ? [pattern] : anywhere;
  const [, first = '', rest] = /^\/?([^/]*)(\/.+)?/s.exec(pattern) ?? [];
  if (!pathGlob(first).test(top)) return anywhere;
  return rest === undefined ? undefined : [rest, ...anywhere];
}
