import type { WriteAction } from '../../program/index.ts';
import { bytesOf } from '../../values/bytes.ts';
import { RunError } from '../../values/errors.ts';
import { checkPath, namesFolder } from '../transfer/paths.ts';
import { serialize } from '../transfer/serialize.ts';
import { fileSettings } from '../transfer/settings.ts';
import { localSide, remoteSide } from '../transfer/side.ts';
import { putFile } from '../transfer/upload/put-file.ts';
import { putWithoutShell } from '../transfer/upload/without-shell.ts';
import type { Prepare } from './context.ts';

export const prepare: Prepare<WriteAction> = (action, context) => {
  const destination = context.text(action.destination);
  const settings = fileSettings(action, context);
  const data = action.content.kind === 'text' ? context.text(action.content) : context.value(action.content);
  return {
    detail: `${action.append ? 'append to' : 'write'} ${destination}`,
    async perform() {
      checkPath(destination, 'destination');
      if (namesFolder(destination)) {
        throw new RunError(`cannot write ${destination}: it names a folder`, "end the destination in the file's name");
      }
      const bytes = bytesOf(await serialize(data, destination));
      if (destination === '/dev/stdout' || destination === '/dev/stderr') {
        await context.output(destination === '/dev/stdout' ? 'stdout' : 'stderr', bytes);
        return { changed: true };
      }
      const file = {
        size: bytes.length,
        async *read() {
          yield bytes;
        },
      };
      const side = (action.remote ? remoteSide : localSide)(context, settings());
      const path = action.remote ? destination : context.localPath(destination);
      const { append } = action;
      const putting = putFile(side, file, path, append);
      return { changed: await putting.catch((error) => putWithoutShell(side, { file, path, append }, error)) };
    },
  };
};
