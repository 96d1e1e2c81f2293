import { hideSecrets } from '../../../compiler/diagnostics/secrets.ts';

/** `user:password@`, as in a URL or a database's address. An image's `name:tag@sha256:…` is none. */
const LOGIN = /:(?!\/\/)[^\s@]{1,256}@(?!sha\d+:)/;
/** Over HTTP, a token often stands where a user's name would. */
const TOKEN_AS_USER = /https?:\/\/[^\s/@]+@/i;
const PRIVATE_KEY = /PRIVATE KEY(?: BLOCK)?-----/;

/** Whether a text seems to have a secret in it, whatever its variable is called. */
export const looksSecret = (text: string): boolean =>
  [LOGIN, TOKEN_AS_USER, PRIVATE_KEY].some((pattern) => pattern.test(text)) ||
  text.split('\n').some((line) => hideSecrets(line) !== line);
