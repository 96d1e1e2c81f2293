import type { UploadAction } from '../../program/index.ts';
import type { Prepare } from '../engine/action-context.ts';
import { remoteEndpoint } from '../transfer/basics/endpoint.ts';
import { layOut } from '../transfer/basics/layout.ts';
import { checkPath } from '../transfer/basics/paths.ts';
import { fileSettings } from '../transfer/basics/settings.ts';
import { retryOverSftp } from '../transfer/sftp/upload.ts';
import { uploadFile } from '../transfer/shell/upload-file.ts';
import { uploadTree } from '../transfer/shell/upload-tree.ts';

export const prepare: Prepare<UploadAction> = (action, context) => {
  const source = { ...context.sourcePath(action.source), embed: action.embed };
  const destination = context.text(action.destination);
  const exclude = (action.exclude ?? []).map((pattern) => context.text(pattern));
  const settings = fileSettings(action, context);
  return {
    detail: `${source.path} -> ${destination}`,
    async perform() {
      checkPath(destination, 'destination');
      const endpoint = remoteEndpoint(context, settings());
      const upload = layOut(await context.files.list(source, exclude), destination);
      const uploading = 'file' in upload ? uploadFile(endpoint, upload) : uploadTree(endpoint, upload);
      return { changed: await uploading.catch((error) => retryOverSftp(error, endpoint, upload)) };
    },
  };
};
