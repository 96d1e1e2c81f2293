import type { Node, TableEntry } from '../../../files/documents/node.ts';
import { mistake, unsupported } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import { toIdentifier } from '../kit/names.ts';
import { type Draft, nativeTable, template, unlessEmpty } from '../kit/native.ts';
import { expression } from '../python/render.ts';
import {
  arrow,
  call,
  field,
  literal,
  method,
  NONE,
  type PythonValue,
  table,
  variable,
  withKind,
} from '../python/values/code.ts';
import { ANY, dictOf, INT, listOf, STR } from '../python/values/kinds.ts';
import { type Backend, contextOf, countIn, type SflowWorkflow, scopeOf, textIn } from './workflow.ts';

export const NODES = listOf(dictOf(Object.entries({ name: STR, ip_address: STR, index: INT, num_gpus: ANY })));

const SLURM_KEYS = ['account', 'partition', 'time', 'extra_args', 'job_name'] as const;
const KEYS = ['name', 'type', 'default', 'nodes', 'gpus_per_node', ...SLURM_KEYS] as const;

export class DeclaredBackend implements Backend {
  readonly name: string;
  readonly isDefault: boolean;
  readonly isSlurm: boolean;
  isUsed = false;
  readonly #fields: Fields<(typeof KEYS)[number]>;

  constructor(
    { key, node }: TableEntry<Node>,
    private readonly workflow: SflowWorkflow,
  ) {
    const type = node.kind === 'table' ? node.fields.type : undefined;
    if (type?.kind !== 'scalar') mistake('a backend needs `type`', 'write local or slurm', node.span);
    if (!['local', 'slurm'].includes(type.text))
      unsupported(`\`${type.text}\` backend`, 'use a local or a slurm backend', type.span);
    this.name = key;
    this.isSlurm = type.text === 'slurm';
    const keys = KEYS.filter((each) => this.isSlurm || !SLURM_KEYS.some((slurms) => slurms === each));
    this.#fields = new Fields(node, `a ${type.text} backend`, keys, workflow.diagnostics);
    this.isDefault = this.#fields.flag('default') ?? false;
  }

  get identifier(): string {
    return toIdentifier(this.name);
  }

  context(): PythonValue {
    return contextOf('backend', { name: () => literal(this.name), nodes: () => this.nodes() });
  }

  nodes(): PythonValue {
    const name = `${this.identifier}_nodes`;
    if (!this.isUsed) this.workflow.late.set(name, expression(this.#listing()));
    this.isUsed = true;
    this.workflow.lateReads++;
    return withKind(variable(name), NODES);
  }

  #listing(): PythonValue {
    const gpus = countIn(this.#fields.get('gpus_per_node'), this.workflow);
    if (this.isSlurm) {
      const describe = arrow(['node', 'index'], (node, index) => {
        const num_gpus = gpus ?? field(node, 'gpus');
        return table(Object.entries({ name: field(node, 'name'), ip_address: field(node, 'ip'), index, num_gpus }));
      });
      return method(call('inventory', ANY, this.identifier), 'map', NODES, describe);
    }
    const here = { name: literal('localhost'), ip_address: literal('127.0.0.1') };
    const describe = arrow(['index'], (index) => table(Object.entries({ ...here, index, num_gpus: gpus ?? NONE })));
    return method(call('range', ANY, countIn(this.#fields.get('nodes'), this.workflow) ?? 1), 'map', NODES, describe);
  }

  provider(): Draft {
    const fields = this.#fields;
    const scope = scopeOf(this.workflow);
    const text = (key: (typeof KEYS)[number]): Draft => {
      const node = fields.scalar(key);
      return typeof node?.value === 'string' ? textIn(node, scope) : node;
    };
    const option = (flag: string, key: 'gpus_per_node' | 'job_name'): Draft[] => {
      const node = fields.scalar(key);
      return node && node.value !== 0 ? [template(`${flag}=`, textIn(node, scope))] : [];
    };
    const extra = fields.scalars('extra_args').map((word) => textIn(word, scope));
    const asksForGpus = extra.some(({ text }) => /^--(gres|gpus)/.test(text));
    const args = [
      ...(asksForGpus ? [] : option('--gpus-per-node', 'gpus_per_node')),
      ...option('--job-name', 'job_name'),
      ...extra,
    ];
    const settings = {
      nodes: text('nodes'),
      partition: text('partition'),
      time: text('time'),
      account: text('account'),
    };
    return nativeTable({ type: 'slurm', ...settings, args: unlessEmpty(args) }, fields.table.span);
  }
}
