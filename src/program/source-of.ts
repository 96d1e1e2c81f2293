import type { LocalPath, Step } from './index.ts';

/** The local file that a step uploads or runs. */
export function sourceOf({ body }: Step): LocalPath | undefined {
  if (body.action === 'sftp_copy') return body.source;
  return 'command' in body && body.command.form === 'file' ? body.command.file : undefined;
}
