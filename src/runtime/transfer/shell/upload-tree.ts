import { setImmediate } from 'node:timers/promises';
import receiveTree from '#host/files/receive-tree.sh';
import survey from '#host/files/survey-tree.sh';
import { sha256 } from '../../../files/content.ts';
import type { SourceEntry } from '../../../files/source.ts';
import { tarOf } from '../../../files/tar.ts';
import { bytesOf, textOf } from '../../../values/bytes.ts';
import type { Endpoint } from '../basics/endpoint.ts';
import type { TreeUpload } from '../basics/layout.ts';
import { progressOf } from '../basics/progress.ts';
import { dotted, formatEntry } from './entries.ts';
import { entriesIn, request, writingValues } from './request.ts';

const RECEIVE_TREE = { name: 'files/receive-tree', code: receiveTree };
const SURVEY_TREE = { name: 'files/survey-tree', code: survey };

const LONGEST_BUSY_MS = 2;

/** Sends the files that a survey's answer asks for. True if anything changed. */
export async function sendNeeds(
  endpoint: Endpoint,
  destination: string,
  needs: string,
  files: SourceEntry[],
  task: string,
): Promise<boolean> {
  const values = writingValues(endpoint, destination);
  const stdin = files.length > 0 ? archiveOf(files, endpoint, destination) : undefined;
  const answer = await request(endpoint, { script: RECEIVE_TREE, values: { ...values, entries: needs }, task, stdin });
  return answer.includes('changed');
}

/** Gives the entries that need something, as a list, and the files that the host asks for. */
export async function surveyTree(
  endpoint: Endpoint,
  { destination, entries }: TreeUpload,
): Promise<{ needs: string; files: SourceEntry[] }> {
  const task = `write ${destination}`;
  const values = writingValues(endpoint, destination);
  const chunks: Buffer[] = [];
  let hasEnded = false;
  await request(endpoint, {
    script: SURVEY_TREE,
    values: { ...values, answer_early: 'yes' },
    task,
    stdin: listOf(entries, () => hasEnded || chunks.length > 0),
    mayPause: true,
    onData: (data) => void chunks.push(data),
  }).finally(() => {
    hasEnded = true;
  });
  const answer = textOf(Buffer.concat(chunks));
  const files = entries.filter(({ type }) => type === 'file');
  if (answer === 'everything\n') {
    const lines = entries.map((entry) =>
      formatEntry({ ...entry, sha256: undefined, need: entry.type === 'file' ? 'content' : 'making' }),
    );
    return { needs: lines.join(''), files };
  }
  const asked = entriesIn(answer, endpoint, task).filter(({ need }) => need === 'content' || need === 'comparison');
  const paths = new Set(asked.map(({ path }) => path));
  return { needs: answer, files: files.filter(({ path }) => paths.has(path)) };
}

/**
 * The list, with digests, until the host has answered. Files are read without waiting, so it pauses now and then, or
 * neither that answer nor a signal would be heard.
 */
async function* listOf(entries: SourceEntry[], isAnswered: () => boolean): AsyncIterable<Buffer> {
  let lines = '';
  let pausedAt = performance.now();
  async function* untilAnswered(file: SourceEntry): AsyncIterable<Buffer> {
    for await (const chunk of file.read()) {
      if (performance.now() - pausedAt > LONGEST_BUSY_MS) {
        await setImmediate();
        pausedAt = performance.now();
      }
      if (isAnswered()) return;
      yield chunk;
    }
  }
  for (const entry of entries) {
    const digest = entry.type === 'file' ? (entry.sha256 ?? (await sha256(untilAnswered(entry)))) : undefined;
    if (isAnswered()) return;
    lines += formatEntry({ ...entry, sha256: digest });
  }
  yield bytesOf(lines);
}

/** The host must be able to read what it has unpacked. It corrects such a mode from the list. */
function archiveOf(files: SourceEntry[], { context }: Endpoint, destination: string): AsyncIterable<Buffer> {
  const members = files.map((file) => ({ ...file, path: dotted(file.path), mode: (file.mode & 0o777) | 0o600 }));
  const total = files.reduce((sum, { size }) => sum + size, 0);
  return tarOf(members, Math.floor(Date.now() / 1000), progressOf(context, destination, total));
}
