import { setImmediate } from 'node:timers/promises';
import receiveTree from '#host/files/receive-tree.sh';
import surveyTree from '#host/files/survey-tree.sh';
import { sha256 } from '../../../files/content.ts';
import type { SourceEntry } from '../../../files/source.ts';
import { tarOf } from '../../../files/tar.ts';
import { bytesOf } from '../../../values/bytes.ts';
import type { Endpoint } from '../basics/endpoint.ts';
import type { TreeUpload } from '../basics/layout.ts';
import { progressOf } from '../basics/progress.ts';
import { dotted, formatEntry } from './entries.ts';
import { entriesIn, request, writingValues } from './request.ts';

const RECEIVE_TREE = { name: 'files/receive-tree', code: receiveTree };
const SURVEY_TREE = { name: 'files/survey-tree', code: surveyTree };

const LONGEST_BUSY_MS = 2;

/** Makes a folder hold the entries, in one round trip if it does already and in two if not. True if anything changed. */
export async function uploadTree(endpoint: Endpoint, { destination, entries }: TreeUpload): Promise<boolean> {
  const task = `write ${destination}`;
  const values = writingValues(endpoint, destination);
  const needs = await request(endpoint, { script: SURVEY_TREE, values, task, stdin: await listOf(entries, endpoint) });
  if (needs === '') return false;

  const asked = entriesIn(needs, endpoint, task).filter(({ need }) => need === 'content' || need === 'comparison');
  const paths = new Set(asked.map(({ path }) => path));
  const files = entries.filter(({ path, type }) => type === 'file' && paths.has(path));
  const stdin = files.length > 0 ? archiveOf(files, endpoint, destination) : undefined;
  const answer = await request(endpoint, { script: RECEIVE_TREE, values: { ...values, entries: needs }, task, stdin });
  return answer.includes('changed');
}

async function listOf(entries: SourceEntry[], { context }: Endpoint): Promise<Buffer> {
  let list = '';
  let pausedAt = performance.now();
  for (const entry of entries) {
    // Files are read without waiting, so this is what lets the connection be made meanwhile, and a signal be heard.
    if (performance.now() - pausedAt > LONGEST_BUSY_MS) {
      await setImmediate();
      context.signal.throwIfAborted();
      pausedAt = performance.now();
    }
    const digest = entry.type === 'file' ? (entry.sha256 ?? (await sha256(entry.read()))) : undefined;
    list += formatEntry({ ...entry, sha256: digest });
  }
  return bytesOf(list);
}

/** The host takes the modes from the list. Until then it must be able to read what it has unpacked. */
function archiveOf(files: SourceEntry[], { context }: Endpoint, destination: string): AsyncIterable<Buffer> {
  const members = files.map((file) => ({ ...file, path: dotted(file.path), mode: 0o600 }));
  const total = files.reduce((sum, { size }) => sum + size, 0);
  return tarOf(members, Math.floor(Date.now() / 1000), progressOf(context, destination, total));
}
