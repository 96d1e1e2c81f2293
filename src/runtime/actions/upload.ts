import type { UploadAction } from '../../program/index.ts';
import { layOut } from '../transfer/layout.ts';
import { checkPath } from '../transfer/paths.ts';
import { fileSettings } from '../transfer/settings.ts';
import { remoteSide } from '../transfer/side.ts';
import { putFile } from '../transfer/upload/put-file.ts';
import { putTree } from '../transfer/upload/put-tree.ts';
import { putWithoutShell } from '../transfer/upload/without-shell.ts';
import type { Prepare } from './context.ts';

export const prepare: Prepare<UploadAction> = (action, context) => {
  const source = { ...context.sourcePath(action.source), embed: action.embed };
  const destination = context.text(action.destination);
  const exclude = (action.exclude ?? []).map((pattern) => context.text(pattern));
  const settings = fileSettings(action, context);
  return {
    detail: `${source.path} -> ${destination}`,
    async perform() {
      checkPath(destination, 'destination');
      const side = remoteSide(context, settings());
      const layout = layOut(await context.files.list(source, exclude), destination);
      const putting =
        'file' in layout ? putFile(side, layout.file, layout.path) : putTree(side, layout.entries, layout.path);
      return { changed: await putting.catch((error) => putWithoutShell(side, layout, error)) };
    },
  };
};
