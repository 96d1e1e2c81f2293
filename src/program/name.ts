/** `-` and `_` in a name are the same; a Program holds only the `_` form. */
export const canonicalName = (name: string): string => name.replaceAll('-', '_');
