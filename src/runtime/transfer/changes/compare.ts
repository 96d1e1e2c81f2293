import compareFile from '#host/files/compare-file.sh';
import { allBytes, sha256 } from '../../../files/content.ts';
import { textOf } from '../../../values/bytes.ts';
import { Missing } from '../../../values/errors.ts';
import { type Endpoint, onHost } from '../basics/endpoint.ts';
import type { FileUpload } from '../basics/layout.ts';
import { request, SUDO_ADVICE, writingValues } from '../shell/request.ts';
import type { ChangeContext } from './context.ts';
import { unifiedDiff } from './diff.ts';
import { pendingTexts } from './pending.ts';

const COMPARE_FILE = { name: 'files/compare-file', code: compareFile };

/** As in templates/host/files/foresight.sh. */
const LARGEST_TEXT = 4 << 20;

export interface FileComparison {
  /** What receive-file.sh would answer. */
  answer: string;
  diff: string | undefined;
  /** Why it could not be written, unless an earlier change puts that right. */
  obstacle: Missing | undefined;
  /** For a check, so that later steps build on this one. */
  remember(): void;
}

/** Looks at what an upload would replace, and changes nothing. */
export async function compare(
  endpoint: Endpoint,
  upload: FileUpload,
  { masker }: ChangeContext,
): Promise<FileComparison> {
  const { destination, file, append } = upload;
  const task = `write ${destination}`;
  const digest = append ? '' : (file.sha256 ?? (await sha256(file.read())));
  const values = { ...writingValues(endpoint, destination), digest };
  const [path = '', kind, attributes, cause, ...lines] = (
    await request(endpoint, { script: COMPARE_FILE, values, task })
  ).split('\n');

  const text = await textIn(upload);
  const pending = pendingTexts(endpoint.machine);
  const old = pending.get(path) ?? (kind === 'same' ? text : kind === 'other' ? undefined : lines.join('\n'));
  const wanted = append ? (old !== undefined && text !== undefined ? old + text : undefined) : text;
  const isNew = kind === 'absent' && !pending.has(path);
  const isSame = append ? file.size === 0 : old === undefined ? kind === 'same' : old === wanted;
  const advice = !endpoint.settings.sudo && /denied|permitted/.test(cause ?? '') ? SUDO_ADVICE : undefined;
  return {
    answer: isNew || !isSame ? 'changed' : attributes ? `changed${attributes}` : '',
    diff:
      old === undefined || wanted === undefined
        ? undefined
        : unifiedDiff(destination, old, wanted, (each) => masker.mask(each)),
    obstacle: cause ? new Missing(`cannot ${task}${onHost(endpoint)}: ${cause}`, advice) : undefined,
    remember: () => void (wanted === undefined ? pending.delete(path) : pending.set(path, wanted)),
  };
}

async function textIn({ file }: FileUpload): Promise<string | undefined> {
  if (file.size > LARGEST_TEXT) return undefined;
  const bytes = await allBytes(file.read());
  return bytes.includes(0) ? undefined : textOf(bytes);
}
