/** A glob over names, not paths: `*`, `?` and `[a-z]`. */
export function nameGlob(glob: string, flags = ''): RegExp {
  const pieces = glob.split(/\*+/).map((piece) =>
    piece.replace(/\[(!?)([\w.-]+)\]|[^\w-]/g, (token, negated?: string, members?: string) => {
      if (members !== undefined) return `[${negated ? '^' : ''}${members}]`;
      return token === '?' ? '.' : `\\${token}`;
    }),
  );
  // A piece between two stars takes its first place and is never tried at another, which many stars would make endless.
  const source = pieces.map((piece, index) => {
    if (index === 0) return piece;
    return index === pieces.length - 1 ? `.*${piece}` : `(?=(.*?${piece}))(?:\\${index})`;
  });
  return new RegExp(`^${source.join('')}$`, flags);
}
