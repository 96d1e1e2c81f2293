import type { FetchAction } from '../../program/index.ts';
import type { Prepare } from '../engine/action-context.ts';
import { remoteEndpoint } from '../transfer/basics/endpoint.ts';
import { checkPath } from '../transfer/basics/paths.ts';
import { fileSettings } from '../transfer/basics/settings.ts';
import { fetchFiles } from '../transfer/fetch.ts';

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
      return { changed: await fetchFiles(remoteEndpoint(context, settings()), { source, destination, exclude }) };
    },
  };
};
