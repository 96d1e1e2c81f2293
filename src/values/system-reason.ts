/** "no such file or directory" out of "ENOENT: no such file or directory, open 'x'". */
export const systemReason = (error: unknown): string =>
  (error as Error).message.replace(/^E[A-Z]+: (.*?), \w+(?: '.*)?$/s, '$1');
