import type { UploadAction } from '../../program/index.ts';
import type { ActionResult, Prepare } from '../engine/action-context.ts';
import { remoteEndpoint } from '../transfer/basics/endpoint.ts';
import { layOut } from '../transfer/basics/layout.ts';
import { checkPath } from '../transfer/basics/paths.ts';
import { fileSettings } from '../transfer/basics/settings.ts';
import { foreseeOneFile, putOneFile } from '../transfer/changes/file.ts';
import { foreseeTree, putTree } from '../transfer/changes/tree.ts';

export const prepare: Prepare<UploadAction> = (action, context) => {
  const source = { ...context.sourcePath(action.source), embed: action.embed };
  const destination = context.text(action.destination);
  const exclude = (action.exclude ?? []).map((pattern) => context.text(pattern));
  const settings = fileSettings(action, context);
  const changes = { ...context, followsPendingChange: context.hostHasPendingChange };

  async function look() {
    checkPath(destination, 'destination');
    const endpoint = remoteEndpoint(context, settings());
    const upload = layOut(await context.files.list(source, exclude), destination);
    const extras = action.delete
      ? await (await import('../transfer/changes/extras.ts')).findExtras(endpoint, upload, source.path, exclude)
      : undefined;
    return { endpoint, upload, extras };
  }

  async function perform(): Promise<ActionResult> {
    const { endpoint, upload, extras } = await look();
    await ('file' in upload ? putOneFile(endpoint, upload, changes) : putTree(endpoint, upload, changes));
    await extras?.remove();
    for (const what of extras?.changes ?? []) context.change(what);
    return { changed: false };
  }

  async function check(): Promise<ActionResult> {
    // A step that the check has passed over may be what makes the source.
    const lack = context.hasUnmadeChanges && (await context.files.expect(source).catch((error: Error) => error));
    if (lack) return { changed: true, dependsOn: lack.message };
    const { endpoint, upload, extras } = await look();
    const obstacle = await ('file' in upload
      ? foreseeOneFile(endpoint, upload, changes)
      : foreseeTree(endpoint, upload, changes));
    for (const what of extras?.changes ?? []) context.change(what);
    if (obstacle) throw obstacle;
    return { changed: false };
  }

  return { detail: `${source.path} -> ${destination}`, perform, check };
};
