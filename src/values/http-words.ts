/** What a method, or the name of a header, may be. */
export const isHttpToken = (text: string): boolean => /^[\w!#$%&'*+.^`|~-]+$/.test(text);

/** The URL parser drops tabs and line breaks without a word. */
export const isHttpUrl = (text: string): boolean => /^https?:\/\/[^/]\P{Cc}*$/iu.test(text) && URL.canParse(text);
