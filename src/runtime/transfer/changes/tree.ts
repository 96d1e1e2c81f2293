import type { SourceEntry } from '../../../files/source.ts';
import type { Missing } from '../../../values/errors.ts';
import type { Endpoint } from '../basics/endpoint.ts';
import type { FileUpload, TreeUpload } from '../basics/layout.ts';
import { below } from '../basics/paths.ts';
import { retryOverSftp } from '../sftp/upload.ts';
import { entriesIn } from '../shell/request.ts';
import { sendNeeds, surveyTree } from '../shell/upload-tree.ts';
import type { ChangeContext } from './context.ts';
import { compareFile, diffOfFile } from './file.ts';

/** Each costs a round trip. */
const MOST_DIFFS = 50;

interface TreeChange {
  what: string;
  /** Those whose diffs are shown with it. */
  files: FileUpload[];
  diff?: string;
}

/** Makes a folder hold the entries, in one round trip if it does already and in two if not, and names each change. */
export async function putTree(endpoint: Endpoint, upload: TreeUpload, context: ChangeContext): Promise<void> {
  const { destination } = upload;
  try {
    const { needs, files } = await surveyTree(endpoint, upload);
    if (needs === '') return;
    const changes = changesIn(needs, files, endpoint, destination);
    if (context.showsDiffs) await addDiffs(changes, (file) => diffOfFile(endpoint, file, context));
    if (await sendNeeds(endpoint, destination, needs, files, `write ${destination}`))
      for (const { what, diff } of changes) context.change(what, diff);
  } catch (error) {
    if (await retryOverSftp(error, endpoint, upload)) context.change(`copy the folder ${destination}`);
  }
}

/** Names what `putTree` would change. It gives what would stop that, if an earlier change may put it right. */
export async function foreseeTree(
  endpoint: Endpoint,
  upload: TreeUpload,
  context: ChangeContext,
): Promise<Missing | undefined> {
  const { needs, files } = await surveyTree(endpoint, upload);
  const changes = changesIn(needs, files, endpoint, upload.destination);
  let firstObstacle: Missing | undefined;
  await addDiffs(changes, async (file) => {
    const { diff, obstacle, remember } = await compareFile(endpoint, file, context);
    if (obstacle && !context.followsPendingChange) throw obstacle;
    firstObstacle ??= obstacle;
    remember();
    return diff;
  });
  for (const { what, diff } of changes) context.change(what, diff);
  return firstObstacle;
}

async function addDiffs(
  changes: TreeChange[],
  diffOf: (file: FileUpload) => Promise<string | undefined>,
): Promise<void> {
  for (const change of changes) {
    const diffs: (string | undefined)[] = [];
    for (const file of change.files) diffs.push(await diffOf(file));
    change.diff = diffs.filter(Boolean).join('\n') || undefined;
  }
}

/** A new folder is one change, whatever it holds. */
function changesIn(needs: string, files: SourceEntry[], endpoint: Endpoint, destination: string): TreeChange[] {
  const shown = new Map(files.slice(0, MOST_DIFFS).map((file) => [file.path, file]));
  const newFolders = new Map<string, TreeChange>();
  const changes: TreeChange[] = [];
  for (const { type, path, target, need } of entriesIn(needs, endpoint, `write ${destination}`)) {
    if (need === 'nothing') continue;
    const whole = below(destination, path);
    let change = newFolders.get(path.replace(/\/?[^/]*$/, ''));
    if (!change) {
      const making = { folder: `copy the folder ${whole}`, link: `link ${whole} to ${target}` }[type as string];
      const what = need === 'attributes' ? `set the mode or owner of ${whole}` : (making ?? `write ${whole}`);
      change = { what, files: [] };
      changes.push(change);
    }
    if (type === 'folder' && need === 'making') newFolders.set(path, change);
    const file = shown.get(path);
    if (file) change.files.push({ destination: whole, file });
  }
  return changes;
}
