const MOST_NAMED = 6;

/** The first few names, and how many more there are. */
export const someOf = (names: string[], separator = ', '): string =>
  names.slice(0, MOST_NAMED).join(separator) +
  (names.length > MOST_NAMED ? `${separator}and ${names.length - MOST_NAMED} more` : '');
