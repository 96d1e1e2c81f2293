/** The reason in the SyntaxError that making a regular expression throws, if it does. */
export function regexFault(make: () => unknown): string | undefined {
  try {
    make();
    return undefined;
  } catch (error) {
    return (error as SyntaxError).message.replace(/.*: /s, '').toLowerCase();
  }
}
