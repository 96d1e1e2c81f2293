import type { FetchAction } from '../program/index.ts';
import { get } from '../transfer/download/get.ts';
import { checkPath, fileSettings } from '../transfer/settings.ts';
import { remoteSide } from '../transfer/side.ts';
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
      return { changed: await get(remoteSide(context, settings()), source, destination, exclude) };
    },
  };
};
