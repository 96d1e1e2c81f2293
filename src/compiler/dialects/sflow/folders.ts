import { type DraftTable, template } from '../kit/native.ts';
import { placeholder } from '../kit/template.ts';
import { call, choice, infix, literal, method, type PythonValue, variable } from '../python/values/code.ts';
import { STR } from '../python/values/kinds.ts';
import { joined } from '../python/values/operations.ts';
import { enclosingJob } from './backends.ts';
import type { SflowWorkflow } from './workflow.ts';

export const WORKSPACE = call('abspath', STR, '.');

export const OUTPUT_FOLDER = call('abspath', STR, variable('sflow_output_dir', STR));

export const RUN_FOLDER = variable('sflow_workflow_output_dir', STR);

export const OUTPUT_INPUT: DraftTable = { description: 'Where the folders of runs go', default: 'sflow_output' };

const plain = (name: PythonValue): string | PythonValue => (typeof name.constant === 'string' ? name.constant : name);

/** The folder and the log of a task or a replica. */
export const folderOf = (name: PythonValue): PythonValue => joined([RUN_FOLDER, '/', plain(name)]);
export const logOf = (name: PythonValue): PythonValue =>
  joined([RUN_FOLDER, '/', plain(name), '/', plain(name), '.log']);

/** Defines `RUN_FOLDER`, as `[JOB-]WORKFLOW-TIME-RANDOM`. */
export function runFolder(workflow: SflowWorkflow): DraftTable {
  const job = enclosingJob(workflow);
  const start = joined([OUTPUT_FOLDER, '/', choice(infix(job, '===', ''), literal(''), joined([job, '-']))]);
  const name = `${workflow.name.constant}`.replace(/[^\w.-]/g, '_');
  const time = { ...placeholder('now'), argument: 'YYYYMMDD-HHmmss' };
  const random = method(call('uuid', STR), 'slice', STR, 0, 6);
  return { sflow_workflow_output_dir: template(start.expr, `${name}-`, time, '-', random.expr) };
}
