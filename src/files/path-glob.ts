const WILDCARD = /[*?]|\[.+\]|\{.*,.*\}/s;
const BETWEEN_STARS = /\*+((?:\[[^\]/]+\]|[^*/{[])+)(?=\*)/u;

export const isGlob = (path: string): boolean => WILDCARD.test(path);

/** The folders that a glob starts with, as written and ending in `/`, and its names from there. */
export function splitGlob(path: string): { start: string; names: string[] } | undefined {
  const names = path.split('/');
  const fixed = names.findIndex(isGlob);
  if (fixed < 0) return undefined;
  return { start: names.slice(0, fixed).join('/') + (fixed > 0 ? '/' : ''), names: names.slice(fixed) };
}

/** A glob over a whole path: `*`, `?`, `[a-z]` and `{a,b}` within a name, and `**` across names. */
export function pathGlob(glob: string): RegExp {
  const tokens = /(?<=^|\/)\*\*(?:\/|$)|\*+|\[[!^]?[^\]/]+\]|\{[^{}/]*,[^{}/]*\}|[^\w/]/gu;
  const translate = (token: string, at: number, text: string): string => {
    if (token === '**/') return '(?:.*/)?';
    if (token === '**' && at + 2 === text.length && (at === 0 || text[at - 1] === '/')) return '.*';
    if (token.startsWith('*')) return '[^/]*';
    if (token === '?') return '[^/]';
    if (/^\[./su.test(token)) return characterClass(token.slice(1, -1));
    if (!/^\{./su.test(token)) return escaped(token);
    const choices = token.slice(1, -1).split(',');
    return `(?:${choices.map((choice) => choice.replace(tokens, translate)).join('|')})`;
  };
  // What lies between two stars of one name takes its first place and is never tried at another, or many stars take for ever.
  let groups = 0;
  const source = glob
    .replace(/(?<=^|\/)(\*\*\/)+/g, '**/')
    .replace(new RegExp(`${BETWEEN_STARS.source}|${tokens.source}`, 'gu'), (token, between, at, text) =>
      between === undefined
        ? translate(token, at, text)
        : `(?=([^/]*?${between.replace(tokens, translate)}))(?:\\${++groups})`,
    );
  return new RegExp(`^${source}$`, 'su');
}

const escaped = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;

function characterClass(members: string): string {
  const ranges = members.replace(/^[!^]/, '').replace(/(.)(?:-(.))?/gsu, (_, from: string, to: string = from) => {
    return from <= to ? `${escaped(from)}-${escaped(to)}` : '';
  });
  return `[${/^[!^]/.test(members) ? '^/' : ''}${ranges}]`;
}

export type Excludes = (path: string, isFolder: boolean) => boolean;

/**
 * Tests a path below a source. A pattern with no `/` names an entry at any depth, one with a `/` inside is a path
 * from the source, and one that ends in `/` names only folders.
 */
export function excluder(patterns: string[]): Excludes {
  const rules = patterns.map((pattern) => {
    const path = pattern.replace(/\/+$/, '');
    const glob = pathGlob(path.includes('/') ? path.replace(/^\.?\//, '') : `**/${path}`);
    return { glob, onlyFolders: path !== pattern };
  });
  return (path, isFolder) => rules.some(({ glob, onlyFolders }) => (isFolder || !onlyFolders) && glob.test(path));
}
