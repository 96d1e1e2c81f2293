import type { LocalPath, OperationAction, Step, UploadAction } from './index.ts';
import { traitsOf } from './traits.ts';

/** The local file that a step uploads or runs. */
export const sourceOf = ({ body }: Step): LocalPath | undefined => traitsOf(body).readsFile;

/** True of an action that sends its local files to a host, as opposed to running one as a script. */
export const isUpload = (body: { action: string }): body is UploadAction | OperationAction =>
  body.action === 'sftp_copy' || body.action === 'operation';
