import type { WriteAction } from '../../program/index.ts';
import { bytesOf } from '../../values/bytes.ts';
import { RunError } from '../../values/errors.ts';
import type { ActionResult, Prepare } from '../engine/action-context.ts';
import { localEndpoint, remoteEndpoint } from '../transfer/basics/endpoint.ts';
import { checkPath, namesFolder } from '../transfer/basics/paths.ts';
import { fileSettings } from '../transfer/basics/settings.ts';
import { foreseeOneFile, putOneFile } from '../transfer/changes/file.ts';
import { serialize } from '../transfer/serialize.ts';

export const prepare: Prepare<WriteAction> = (action, context) => {
  const destination = context.text(action.destination);
  const settings = fileSettings(action, context);
  const data = action.content.kind === 'text' ? context.text(action.content) : context.value(action.content);
  const isStream = destination === '/dev/stdout' || destination === '/dev/stderr';

  async function write(put: typeof putOneFile): Promise<ActionResult> {
    checkPath(destination, 'destination');
    if (namesFolder(destination)) {
      throw new RunError(`cannot write ${destination}: it names a folder`, "end the destination in the file's name");
    }
    const bytes = bytesOf(await serialize(data, destination));
    if (isStream) {
      await context.output(destination === '/dev/stdout' ? 'stdout' : 'stderr', bytes);
      return { changed: true };
    }
    const file = {
      size: bytes.length,
      async *read() {
        yield bytes;
      },
    };
    const endpoint = (action.remote ? remoteEndpoint : localEndpoint)(context, settings());
    const path = action.remote ? destination : context.localPath(destination);
    const followsPendingChange = action.remote ? context.hostHasPendingChange : context.hasUnmadeChanges;
    await put(endpoint, { destination: path, file, append: action.append }, { ...context, followsPendingChange });
    return { changed: false };
  }

  return {
    detail: `${action.append ? 'append to' : 'write'} ${destination}`,
    perform: () => write(putOneFile),
    check: isStream ? undefined : () => write(foreseeOneFile),
  };
};
