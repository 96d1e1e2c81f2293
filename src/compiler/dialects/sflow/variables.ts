import type { Node, TableEntry } from '../../../files/documents/node.ts';
import { own } from '../../../values/operators.ts';
import { mistake, unknownName } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import { type Draft, nativeTable } from '../kit/native.ts';
import { withOlderBooleans } from '../python/data.ts';
import { expression, printing } from '../python/render.ts';
import { call, choice, field, list, method, type PythonValue, python, variable } from '../python/values/code.ts';
import { ANY, BOOL, FLOAT, INT, listOf, type PythonKind, STR } from '../python/values/kinds.ts';
import { dataIn, type SflowWorkflow, scopeOf, textIn, valueIn } from './workflow.ts';

const TYPES: Record<string, [ours: string, PythonKind]> = {
  string: ['string', STR],
  str: ['string', STR],
  integer: ['integer', INT],
  int: ['integer', INT],
  float: ['number', FLOAT],
  number: ['number', FLOAT],
  boolean: ['boolean', BOOL],
  bool: ['boolean', BOOL],
  list: ['any', listOf()],
};
const KEYS = ['name', 'type', 'description', 'value', 'domain'] as const;

interface Resolved {
  value: PythonValue;
  domain?: PythonValue;
  isLate: boolean;
  input?: Draft;
}

/** Each becomes an input, unless it has to wait for the nodes. They may read one another in any order. */
export class DeclaredVariables {
  readonly #declared: Map<string, TableEntry<Node>>;
  readonly #resolved = new Map<string, Resolved>();
  readonly #open: string[] = [];

  constructor(
    entries: TableEntry<Node>[],
    /** The names that replicas sweep. */
    private readonly swept: Set<string>,
    private readonly workflow: () => SflowWorkflow,
  ) {
    this.#declared = new Map(entries.map((entry) => [entry.key, entry]));
  }

  has(name: string): boolean {
    return this.#declared.has(name);
  }

  read(name: string): PythonValue {
    const { value, isLate } = this.#resolve(name);
    this.workflow().lateReads += Number(isLate);
    return value;
  }

  domainOf(name: string): PythonValue {
    const { value, domain } = this.#resolve(name);
    const given = variable(name);
    const otherwise = domain ?? call('fail', ANY, `${name} has no domain: give it one, or set it to a list`);
    return {
      ...choice(call('Array.isArray', BOOL, given), given, otherwise),
      kind: listOf(domain?.kind.of ?? value.kind),
    };
  }

  declarations(): Record<'inputs' | 'env' | 'lateEnv', Map<string, Draft>> {
    const [inputs, env, lateEnv] = [new Map(), new Map(), new Map()];
    for (const { key, keySpan } of this.#declared.values())
      this.workflow().reporting(keySpan, () => {
        const { value, isLate, input } = this.#resolve(key);
        if (input) inputs.set(key, input);
        (isLate ? lateEnv : env).set(key, printing(value));
      });
    return { inputs, env, lateEnv };
  }

  #resolve(name: string): Resolved {
    const known = this.#resolved.get(name);
    if (known) return known;
    const entry = this.#declared.get(name) ?? unknownName('variable', name, this.#declared.keys());
    if (this.#open.includes(name))
      mistake(
        `these variables need one another: ${[...this.#open, name].join(' -> ')}`,
        'give one of them a value of its own',
      );
    this.#open.push(name);
    // A fault in it is reported once, not again at each use.
    const resolved = this.workflow().reporting(entry.keySpan, () => this.#translate(entry)) ?? {
      value: variable(name),
      isLate: false,
    };
    this.#open.pop();
    this.#resolved.set(name, resolved);
    return resolved;
  }

  #translate({ key: name, keySpan, node }: TableEntry<Node>): Resolved {
    const workflow = this.workflow();
    const scope = scopeOf(workflow);
    const long = node.kind === 'table' ? node : nativeTable({ value: node }, node.span);
    const fields = new Fields(long, 'a variable', KEYS, workflow.diagnostics);
    const [typeNode, domainNode] = [fields.scalar('type'), fields.get('domain')];
    const [type, declared] = typeNode
      ? (own(TYPES, typeNode.text) ?? unknownName('type', typeNode.text, Object.keys(TYPES), typeNode))
      : [];
    const written = fields.get('value') ?? (domainNode?.kind === 'list' ? domainNode.items[0] : undefined);
    const preset = written && (type === 'string' ? written : withOlderBooleans(written));
    const { lateReads } = workflow;
    const computed = preset && valueIn(preset, scope);
    const kind = declared ?? computed?.kind ?? ANY;
    const isCast = computed && kind.is === 'int' && computed.kind.is !== 'int';
    const isText = kind.is === 'str' && preset?.kind === 'scalar';
    const value = isCast
      ? expression(python('int', INT, computed))
      : isText
        ? textIn(preset, scope)
        : preset && dataIn(preset, scope);
    const isSpelled = kind.is === 'float' || kind.is === 'any';
    if (workflow.lateReads > lateReads) {
      workflow.late.set(name, value);
      return { value: variable(name, kind), isLate: true };
    }
    // A list on the command line is a domain, and its first item the value.
    const takesList = (domainNode !== undefined || this.swept.has(name)) && kind.is !== 'list';
    const ours = takesList ? 'any' : (type ?? (kind.is === 'str' ? 'string' : kind.is === 'bool' ? 'boolean' : 'any'));
    return {
      value: Object.assign(
        takesList ? field(method(list([variable(name)]), 'flat', ANY), 0, kind) : variable(name, kind),
        {
          isSpelled,
        },
      ),
      domain: domainNode && valueIn(domainNode, scope),
      isLate: false,
      input: nativeTable(
        { type: ours === 'string' ? undefined : ours, description: fields.scalar('description'), default: value },
        keySpan,
      ),
    };
  }
}
