import { RunError } from './errors.ts';

/** The user that the text of a `sudo` field names: none for false, and root for true. */
export function sudoUser(text: string | undefined): string | undefined {
  if (text === '') throw new RunError('`sudo` is empty', 'give true, false or the name of a user');
  if (/^(true|True|TRUE)$/.test(`${text}`)) return 'root';
  return /^(false|False|FALSE)$/.test(`${text}`) ? undefined : text;
}
