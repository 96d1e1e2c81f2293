import discardScratch from '#host/operations/discard-scratch.sh';
import { sha256 } from '../../files/content.ts';
import type { SourceEntry, SourcePath } from '../../files/source.ts';
import type { ActionContext } from '../engine/action-context.ts';
import { type Endpoint, remoteEndpoint } from '../transfer/basics/endpoint.ts';
import { entriesOf } from '../transfer/basics/layout.ts';
import { formatEntry } from '../transfer/shell/entries.ts';
import { entriesIn, request } from '../transfer/shell/request.ts';
import { uploadFile } from '../transfer/shell/upload-file.ts';
import { sendNeeds } from '../transfer/shell/upload-tree.ts';
import type { Respondent } from './operation-answers.ts';

const DISCARD_SCRATCH = { name: 'operations/discard-scratch', code: discardScratch };

/** Tells the host what a local source holds, and sends what it asks for: see templates/host/operations/source.sh. */
export async function offerSource(
  source: SourcePath & { exclude: string[] },
  sudo: string | undefined,
  context: ActionContext,
): Promise<Respondent> {
  const entries: SourceEntry[] = [];
  for (const entry of entriesOf(await context.files.list(source, source.exclude)))
    entries.push(entry.type === 'file' ? { ...entry, sha256: entry.sha256 ?? (await sha256(entry.read())) } : entry);
  const file = entries.find(({ path, type }) => path === '' && type === 'file');
  const endpoint = remoteEndpoint(context, { user: '', group: '', sudo });
  const task = `send ${source.path}`;

  function send(destination: string, needs: string): Promise<unknown> {
    if (file) return uploadFile(endpoint, { destination, file: { ...file, mode: 0o600 }, task });
    const asked = new Set(entriesIn(needs, endpoint, task).map(({ path }) => path));
    const files = entries.filter(({ type, path }) => type === 'file' && asked.has(path));
    return sendNeeds(endpoint, destination, needs, files, task);
  }

  return {
    values: { __scc_source_kind: file ? 'file' : 'folder', __scc_source_entries: entries.map(formatEntry).join('') },
    async respond({ scratch, data }) {
      try {
        await send(`${scratch}/source`, `${data.join('\n')}\n`);
      } catch (error) {
        await discard(endpoint, scratch);
        throw error;
      }
    },
  };
}

/** If this fails too, a later operation sweeps the folder away. */
const discard = (endpoint: Endpoint, scratch: string): Promise<unknown> =>
  request(endpoint, { script: DISCARD_SCRATCH, values: { __scc_scratch: scratch }, task: `remove ${scratch}` }).catch(
    () => undefined,
  );
