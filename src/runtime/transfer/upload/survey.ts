import { bytesOf } from '../../../values/bytes.ts';
import { quoteWord } from '../../../values/render-script.ts';
import { SURVEY_TREE } from '../../far-side/transfer/put-tree.ts';
import { type Attributes, parseAttributes, parseDigests } from '../comparison.ts';
import { runScript, type Side } from '../side.ts';

const KINDS = {
  f: 'file',
  d: 'folder',
  r: 'read-only folder',
  l: 'link',
  L: 'link to a folder',
  s: 'special file',
} as const;

/** What stands at a path on the far side. */
export interface Found extends Attributes {
  kind: (typeof KINDS)[keyof typeof KINDS];
  sha256?: string;
  target?: string;
  /** It lacks the step's `owner`. */
  misowned: boolean;
  /** The user that the transfer runs as could give a new file this owner. */
  isOurs: boolean;
}

/** Paths below the destination are written so that no program takes one for an option. */
export const dotted = (path: string): string => (path === '' ? '.' : `./${path}`);

/** What is at each of these paths below a folder, and at `''`, the folder itself. */
export async function survey(side: Side, destination: string, paths: string[]): Promise<Map<string, Found>> {
  const asked = ['', ...paths.filter(Boolean)];
  const output = await runScript(side, {
    code: SURVEY_TREE,
    values: { destination, user: side.settings.user, group: side.settings.group },
    task: `write ${destination}`,
    stdin: bytesOf(asked.map((path) => quoteWord(dotted(path))).join(' ')),
  });
  const [ids = '', letters = '', listed = '', summed = '', ...rest] = output.split('\0');
  const [uid, ...gids] = ids.split(' ');
  const existing = asked.flatMap((path, at) => {
    const kind = KINDS[letters[at] as keyof typeof KINDS];
    return kind ? [{ path, kind }] : [];
  });
  const links = existing.filter(({ kind }) => kind.startsWith('link'));
  const targets = new Map(links.map(({ path }, at) => [path, rest[at]?.replace(/\n$/, '')]));
  const misowned = new Set(rest.slice(links.length));
  const [attributes, digests] = [parseAttributes(listed), parseDigests(summed)];
  return new Map(
    existing.map(({ path, kind }, at) => {
      const own = attributes[at] as Attributes;
      const facts = { sha256: digests.get(dotted(path)), target: targets.get(path) };
      return [
        path,
        {
          ...own,
          ...facts,
          kind,
          misowned: misowned.has(dotted(path)),
          isOurs: uid === '0' || (uid === own.uid && gids.includes(own.gid)),
        },
      ];
    }),
  );
}
