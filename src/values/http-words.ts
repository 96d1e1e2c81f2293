/** What a method, or the name of a header, may be. */
export const isHttpToken = (text: string): boolean => /^[\w!#$%&'*+.^`|~-]+$/.test(text);

export function isHttpUrl(text: string): boolean {
  // The URL parser drops tabs and line breaks without a word.
  if (!/^https?:\/\/[^/]\P{Cc}*$/iu.test(text)) return false;
  // Node has `URL.canParse` only from 18.17.
  try {
    return Boolean(new URL(text));
  } catch {
    return false;
  }
}
