import { entriesOf, type Node, type TableEntry } from '../../../files/documents/node.ts';
import { mistake, unsupported } from '../kit/faults.ts';
import type { Fields } from '../kit/fields.ts';
import { toIdentifier } from '../kit/names.ts';
import { type Draft, nativeTable, template, unlessEmpty } from '../kit/native.ts';
import { expression } from '../python/render.ts';
import {
  arrow,
  call,
  choice,
  code,
  field,
  infix,
  literal,
  method,
  NONE,
  type PythonValue,
  table,
} from '../python/values/code.ts';
import { ANY, dictOf, INT, listOf, STR } from '../python/values/kinds.ts';
import { joined } from '../python/values/operations.ts';
import { lenientFields } from './entries.ts';
import { countIn, textIn } from './templates.ts';
import { type Backend, lateValue, type SflowWorkflow } from './workflow.ts';

export const NODES = listOf(dictOf(Object.entries({ name: STR, ip_address: STR, index: INT, num_gpus: ANY })));

const LOCAL_KEYS = ['name', 'type', 'default', 'nodes', 'gpus_per_node'] as const;
const SLURM_KEYS = [...LOCAL_KEYS, 'account', 'partition', 'time', 'extra_args', 'job_name'] as const;
type BackendKey = (typeof SLURM_KEYS)[number];

/** The Slurm job that the run was started in, as by sbatch, or else empty text. */
export function enclosingJob({ builtinValue }: SflowWorkflow): PythonValue {
  return infix(field(code(builtinValue('env')), 'SLURM_JOB_ID'), '??', literal(''), STR);
}

export class DeclaredBackend implements Backend {
  readonly name: string;
  readonly identifier: string;
  readonly isDefault: boolean;
  readonly isSlurm: boolean;
  readonly isLocalhost: boolean;
  isUsed = false;
  readonly #fields: Fields<BackendKey>;

  constructor(
    { key, node }: TableEntry<Node>,
    private readonly workflow: SflowWorkflow,
  ) {
    const type = node.kind === 'table' ? node.fields.type : undefined;
    if (node.kind !== 'table' || type?.kind !== 'scalar')
      mistake('a backend needs `type`', 'write local or slurm', node.span);
    if (!['local', 'slurm'].includes(type.text))
      unsupported(`\`${type.text}\` backend`, 'use a local or a slurm backend', type.span);
    this.name = key;
    this.identifier = toIdentifier(key);
    this.isSlurm = type.text === 'slurm';
    const keys: readonly BackendKey[] = this.isSlurm ? SLURM_KEYS : LOCAL_KEYS;
    this.#fields = lenientFields(entriesOf(node), `a ${type.text} backend`, keys, node.span, workflow.diagnostics);
    this.isDefault = this.#fields.flag('default') ?? false;
    this.isLocalhost = !this.isSlurm && (this.#fields.scalar('nodes')?.value ?? 1) === 1;
  }

  nodes(): PythonValue {
    this.isUsed = true;
    return lateValue(this.workflow, [this.name, 'nodes'], () => this.#listing());
  }

  job(): PythonValue {
    return this.isSlurm ? field(field(call('inventory', ANY, this.identifier), 0), 'job', STR) : literal('local');
  }

  #listing(): PythonValue {
    const gpus = countIn(this.#fields.get('gpus_per_node'), this.workflow);
    if (this.isSlurm) {
      const describe = arrow(['node', 'index'], (node, index) => {
        const num_gpus = gpus ?? field(node, 'gpus');
        return table(Object.entries({ name: field(node, 'address'), ip_address: field(node, 'ip'), index, num_gpus }));
      });
      return method(call('inventory', ANY, this.identifier), 'map', NODES, describe);
    }
    const describe = arrow(['index'], (index) => {
      const name = choice(
        infix(index, '===', 0),
        literal('localhost'),
        joined(['localhost-', { ...index, kind: INT }]),
      );
      return table(Object.entries({ name, ip_address: literal('127.0.0.1'), index, num_gpus: gpus ?? NONE }));
    });
    const count = countIn(this.#fields.get('nodes'), this.workflow) ?? 1;
    return method(call('range', ANY, call('Math.max', INT, count, 1)), 'map', NODES, describe);
  }

  /** `gpus_per_node` only says what the nodes have. A cluster that must be asked for GPUs is asked in `extra_args`. */
  provider(): Draft {
    const { workflow } = this;
    const text = (key: BackendKey): Draft => {
      const node = this.#fields.scalar(key);
      return typeof node?.value === 'string' ? textIn(node, workflow) : node;
    };
    const jobName = this.#fields.scalar('job_name');
    const args = [
      jobName && template('--job-name=', textIn(jobName, workflow)),
      ...this.#fields.scalars('extra_args').map((word) => textIn(word, workflow)),
    ];
    return nativeTable(
      {
        type: 'slurm',
        nodes: text('nodes'),
        partition: text('partition'),
        time: text('time'),
        account: text('account'),
        args: unlessEmpty(args),
        job: expression(enclosingJob(workflow)),
      },
      this.#fields.table.span,
    );
  }
}
