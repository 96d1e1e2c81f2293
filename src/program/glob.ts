/** A glob over names, not paths: `*`, `?` and `[a-z]`. */
export function nameGlob(glob: string, flags = ''): RegExp {
  const source = glob.replace(/\[(!?)([\w.-]+)\]|[^\w-]/g, (token, negated?: string, members?: string) => {
    if (members !== undefined) return `[${negated ? '^' : ''}${members}]`;
    if (token === '*') return '.*';
    return token === '?' ? '.' : `\\${token}`;
  });
  return new RegExp(`^${source}$`, flags);
}
