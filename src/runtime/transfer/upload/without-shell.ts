import type { SourceEntry } from '../../../files/source.ts';
import { type Side, sftpAfter } from '../side.ts';
import type { Content } from './put-file.ts';

export type Upload = { path: string } & ({ file: Content; append?: boolean } | { entries: SourceEntry[] });

/** Uploads over SFTP if the error says that the account has no shell. Any other error is thrown again. */
export async function putWithoutShell(side: Side, upload: Upload, error: unknown): Promise<boolean> {
  const sftp = await sftpAfter(side, error);
  return (await import('../sftp/put.ts')).putOverSftp(side, sftp, upload);
}
