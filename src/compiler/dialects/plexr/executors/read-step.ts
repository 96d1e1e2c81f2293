import type { Node, ScalarNode } from '../../../../files/documents/node.ts';
import type { Span } from '../../../../program/index.ts';
import { differs, malformed, missingKey, wrongKind } from '../../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../../diagnostics/diagnostics.ts';
import type { Fields } from '../../kit/fields.ts';
import { lenientFields } from '../../kit/lenient-fields.ts';

export interface ExecutorStep {
  id: ScalarNode;
  description?: ScalarNode;
  executor: ScalarNode;
  dependsOn: ScalarNode[];
  skipIf?: ScalarNode;
  workDirectory?: ScalarNode;
  /** `none` and `each` are the same: the server commits each statement. */
  hasTransactions: boolean;
  files: ExecutorFile[];
  span: Span;
}

export interface ExecutorFile {
  path: ScalarNode;
  /** Seconds. */
  timeout?: ScalarNode;
  platform?: ScalarNode;
}

const STEP_KEYS = [
  ...['id', 'description', 'executor', 'depends_on', 'skip_if', 'check_command'],
  ...['work_directory', 'files', 'transaction_mode'],
] as const;
const FILE_KEYS = ['path', 'timeout', 'retry', 'platform', 'skip_if'] as const;

export function readStep(node: Node, diagnostics: Diagnostics): ExecutorStep | undefined {
  const step = lenientFields(node, 'a step', STEP_KEYS, diagnostics);
  const [id, executor] = [step.required('id'), step.required('executor')];
  warnOfIdle(step, 'check_command', diagnostics);
  const files = step.items('files');
  if (files.length === 0 && !step.table.damaged) diagnostics.report(missingKey('a step', 'files'), node.span);
  const rest = {
    description: step.scalar('description'),
    dependsOn: step.scalars('depends_on'),
    skipIf: filled(step.scalar('skip_if')),
    workDirectory: filled(step.scalar('work_directory')),
    hasTransactions: oneOf(step, 'transaction_mode', ['none', 'each', 'all'], diagnostics)?.text === 'all',
    files: files.flatMap((file) => readFile(file, diagnostics) ?? []),
  };
  return id && executor && { id, executor, ...rest, span: node.span };
}

function readFile(node: Node, diagnostics: Diagnostics): ExecutorFile | undefined {
  const file = lenientFields(node, 'a file', FILE_KEYS, diagnostics);
  const [path, timeout] = [file.required('path'), file.scalar('timeout')];
  warnOfIdle(file, 'retry', diagnostics);
  warnOfIdle(file, 'skip_if', diagnostics);
  const platform = oneOf(file, 'platform', ['linux', 'darwin', 'windows'], diagnostics);
  if (timeout && typeof timeout.value !== 'number')
    diagnostics.report(wrongKind('`timeout`', 'a number of seconds'), timeout.span);
  if (path && /^$|^\/|\.\./.test(path.text)) {
    const help = 'give it from the working directory, with no `..`';
    diagnostics.report(malformed('Plexr refuses a path that is empty, is absolute or holds `..`', help), path.span);
    return undefined;
  }
  return path && { path, platform, timeout: Number(timeout?.value) > 0 ? timeout : undefined };
}

/** To Plexr, empty text is the same as no key. */
export const filled = (node: ScalarNode | undefined): ScalarNode | undefined => (node?.text ? node : undefined);

function oneOf<Key extends string>(
  fields: Fields<Key>,
  key: Key,
  choices: string[],
  diagnostics: Diagnostics,
): ScalarNode | undefined {
  const node = filled(fields.scalar(key));
  if (!node || choices.includes(node.text)) return node;
  diagnostics.report(malformed(`there is no ${key} \`${node.text}\``, `there are ${choices.join(', ')}`), node.span);
  return undefined;
}

function warnOfIdle<Key extends string>(fields: Fields<Key>, key: Key, diagnostics: Diagnostics): void {
  const node = filled(fields.scalar(key));
  if (!node || node.value === 0) return;
  const help = 'do it in the script, or convert the plan and use `unless` or `retry`';
  diagnostics.report(differs(`Plexr accepts \`${key}\` here and does nothing with it`, help), node.span);
}
