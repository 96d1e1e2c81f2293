import type { Endpoint } from '../basics/endpoint.ts';
import type { FileUpload } from '../basics/layout.ts';
import { octal } from '../basics/settings.ts';
import { retryOverSftp } from '../sftp/upload.ts';
import { RequestFailure } from '../shell/request.ts';
import { uploadFile } from '../shell/upload-file.ts';
import type { FileComparison } from './compare.ts';
import type { ChangeContext } from './context.ts';

/** Most runs show no diff, and need not load this. */
export const compareFile = async (
  endpoint: Endpoint,
  upload: FileUpload,
  context: ChangeContext,
): Promise<FileComparison> => (await import('./compare.ts')).compare(endpoint, upload, context);

/** In a real run a diff is only an extra, and the upload itself will say what is wrong. */
export const diffOfFile = (
  endpoint: Endpoint,
  upload: FileUpload,
  context: ChangeContext,
): Promise<string | undefined> =>
  compareFile(endpoint, upload, context).then(
    ({ diff }) => diff,
    (error) => (error instanceof RequestFailure ? undefined : Promise.reject(error)),
  );

/** Uploads one file, and names what that changed. */
export async function putOneFile(endpoint: Endpoint, upload: FileUpload, context: ChangeContext): Promise<void> {
  let diff: string | undefined;
  let answer: string;
  try {
    if (context.showsDiffs) diff = await diffOfFile(endpoint, upload, context);
    answer = await uploadFile(endpoint, upload);
  } catch (error) {
    answer = (await retryOverSftp(error, endpoint, upload)) ? 'changed' : '';
  }
  nameChanges(answer, diff, endpoint, upload, context);
}

/** Names what `putOneFile` would change. */
export async function foreseeOneFile(endpoint: Endpoint, upload: FileUpload, context: ChangeContext): Promise<void> {
  const { answer, diff, obstacle, remember } = await compareFile(endpoint, upload, context);
  if (obstacle && !context.followsPendingChange) throw obstacle;
  remember();
  nameChanges(answer, diff, endpoint, upload, context);
  if (obstacle) throw obstacle;
}

function nameChanges(
  answer: string,
  diff: string | undefined,
  { settings }: Endpoint,
  { destination, append }: FileUpload,
  { change }: ChangeContext,
): void {
  if (answer.trim() === 'changed') change(`${append ? 'append to' : 'write'} ${destination}`, diff);
  if (answer.includes('owner'))
    change(`give ${destination} to ${settings.user}${settings.group && `:${settings.group}`}`);
  if (answer.includes('mode')) change(`set the mode of ${destination} to ${octal(settings.mode)}`);
}
