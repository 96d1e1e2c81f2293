import { decodeText } from '../files/decode.ts';
import { readAtMost } from '../files/read-up-to.ts';
import type { PublishedReport } from '../runtime/report/page/published.ts';
import { UsageError } from '../values/errors.ts';
import { systemReason } from '../values/system-reason.ts';

const MOST_MEBIBYTES = 256;

/** A type's name, a list of one shape, or a table of shapes. A key that ends in `?` may be left out. */
type ReportShape = 'string' | 'number' | 'boolean' | [ReportShape] | { [key: string]: ReportShape };

const PLACE = {
  key: 'string',
  id: 'string',
  'parent?': 'string',
  'label?': 'string',
  role: 'string',
  source: 'string',
  'host?': 'string',
  'delegate?': 'string',
  'item?': 'string',
} as const;
const FAILURE: ReportShape = { message: 'string', 'help?': 'string', 'step?': PLACE };
const PREFLIGHT_ROW: ReportShape = {
  name: 'string',
  'login?': 'string',
  'sudo?': 'string',
  'programs?': 'string',
  'room?': 'string',
  'requires?': 'string',
};
const HOST_MESSAGE: ReportShape = { 'host?': 'string', message: 'string' };

/** What `PublishedReport` promises. Fields that a later release adds are passed over. */
const REPORT: ReportShape = {
  scenario: 'string',
  'product?': { name: 'string', version: 'string' },
  'entry?': 'string',
  dry_run: 'boolean',
  'check?': 'boolean',
  started_at: 'string',
  status: 'string',
  exit_code: 'number',
  duration_ms: 'number',
  errors: [FAILURE],
  'warnings?': [HOST_MESSAGE],
  'reversals?': [HOST_MESSAGE],
  hosts: [{ name: 'string', status: 'string', 'changed?': 'number' }],
  'preflight?': { 'hosts?': [PREFLIGHT_ROW], 'unknown?': ['string'] },
  steps: [
    {
      ...PLACE,
      status: 'string',
      duration_ms: 'number',
      attempts: 'number',
      'detail?': 'string',
      'changed?': 'boolean',
      'changes?': ['string'],
      'diff?': 'string',
      'diff_truncated?': 'boolean',
      'reason?': 'string',
      'error?': FAILURE,
      'allowed?': 'boolean',
      'stdout?': 'string',
      'stderr?': 'string',
      'truncated?': 'boolean',
    },
  ],
};

/** The report that `--report FILE.json` wrote, in either target. */
export function readReport(file: string): PublishedReport {
  const data = parse(file, textOfFile(file));
  const version = isRecord(data) ? data.version : undefined;
  if (typeof version === 'number' && version > 1)
    throw new UsageError(`${file} is a report of version ${version}, and this scc reads version 1`, 'use a newer scc');
  const fault = version === 1 ? misfitIn(data, REPORT, '') : '.version is not 1';
  if (fault) throw new UsageError(`${file} is not a run's report: ${fault}`, 'a run writes one with --report run.json');
  return data as PublishedReport;
}

function textOfFile(file: string): string {
  let bytes: Buffer;
  try {
    bytes = readAtMost(file, MOST_MEBIBYTES);
  } catch (error) {
    throw new UsageError(`cannot read ${file}: ${systemReason(error)}`);
  }
  const { text, encoding } = decodeText(bytes);
  // A shell bundle passes on a command's bytes, and one that is not UTF-8 must not spoil the others.
  return encoding === 'windows-1252' ? bytes.toString().replace(/^\uFEFF/, '') : text;
}

function parse(file: string, text: string): unknown {
  if (text.trim() === '') throw new UsageError(`${file} is empty`, 'its run has not ended yet, or was killed');
  try {
    return JSON.parse(text);
  } catch (error) {
    const place = /at position \d+/.exec(`${error}`);
    const help = 'give the whole file that --report run.json wrote, not JUnit or the events of --format json';
    throw new UsageError(`${file} is not JSON${place ? ` ${place}` : ''}`, help);
  }
}

const isRecord = (data: unknown): data is Record<string, unknown> =>
  typeof data === 'object' && data !== null && !Array.isArray(data);

/** The first place where the data has another shape. */
function misfitIn(data: unknown, shape: ReportShape, path: string): string | undefined {
  if (data === undefined) return `${path} is missing`;
  if (typeof shape === 'string') return typeof data === shape ? undefined : `${path} is not a ${shape}`;
  if (Array.isArray(shape)) {
    if (!Array.isArray(data)) return `${path} is not a list`;
    return data.map((item, index) => misfitIn(item, shape[0], `${path}[${index}]`)).find(Boolean);
  }
  if (!isRecord(data)) return `${path} is not a table`;
  return Object.entries(shape)
    .map(([written, inner]) => {
      const key = written.replace(/\?$/, '');
      return key !== written && data[key] === undefined ? undefined : misfitIn(data[key], inner, `${path}.${key}`);
    })
    .find(Boolean);
}
