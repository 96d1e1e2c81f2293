import type { FetchAction } from '../../program/index.ts';
import { describe } from '../transfer/download/describe.ts';
import { type Download, fetchFiles } from '../transfer/download/get.ts';
import type { Origin } from '../transfer/download/origin.ts';
import { receive } from '../transfer/download/receive.ts';
import { checkPath } from '../transfer/paths.ts';
import { fileSettings } from '../transfer/settings.ts';
import { remoteSide, type Side, sftpAfter } from '../transfer/side.ts';
import type { Prepare } from './context.ts';

export const prepare: Prepare<FetchAction> = (action, context) => {
  const source = context.text(action.source);
  const destination = context.text(action.destination);
  const exclude = (action.exclude ?? []).map((pattern) => context.text(pattern));
  const settings = fileSettings(action, context);
  return {
    detail: `${source} -> ${destination}`,
    async perform() {
      checkPath(source, 'source');
      checkPath(destination, 'destination');
      return { changed: await download(remoteSide(context, settings()), { source, destination, exclude }) };
    },
  };
};

function download(side: Side, what: Download): Promise<boolean> {
  const shell: Origin = {
    describe: (request) => describe(side, request),
    receive: (...args) => receive(side, ...args),
  };
  return fetchFiles(side, shell, what).catch(async (error) => {
    const sftp = await sftpAfter(side, error);
    return (await import('../transfer/sftp/get.ts')).getOverSftp(side, sftp, what);
  });
}
