import type { Node, TableEntry } from '../../../files/documents/node.ts';
import { own } from '../../../values/operators.ts';
import { mistake, unknownName } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import { type Draft, nativeTable } from '../kit/native.ts';
import { withOlderBooleans } from '../python/data.ts';
import { expression } from '../python/render.ts';
import { call, choice, field, list, maybe, method, type PythonValue, python, variable } from '../python/values/code.ts';
import { ANY, BOOL, FLOAT, INT, listOf, type PythonKind, STR } from '../python/values/kinds.ts';
import { text } from '../python/values/operations.ts';
import { dataIn, type TemplatePlace, textIn, valueIn } from './templates.ts';
import type { SflowVariable, SflowWorkflow } from './workflow.ts';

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
  dict: ['any', { is: 'dict' }],
};
const KEYS = ['name', 'type', 'description', 'value', 'domain'] as const;

interface Resolved extends SflowVariable {
  domain?: PythonValue;
  isLate: boolean;
  input?: Draft;
}

/** Each becomes an input, unless it has to wait for the nodes. They may read one another in any order. */
export class DeclaredVariables {
  readonly #declared: Map<string, TableEntry<Node>>;
  readonly #resolved = new Map<string, Resolved>();
  readonly #numbers = new Map<PythonValue, PythonValue>();
  readonly #open: string[] = [];

  constructor(
    /** Those of the file, and those of its `workflow`. */
    private readonly sections: TableEntry<Node>[][],
    /** The names that replicas sweep. */
    private readonly swept: Set<string>,
    private readonly workflow: () => SflowWorkflow,
  ) {
    this.#declared = new Map(sections.flat().map((entry) => [entry.key, entry]));
  }

  has(name: string): boolean {
    return this.#declared.has(name);
  }

  read(name: string): SflowVariable {
    const resolved = this.#resolve(name);
    this.workflow().lateReads += Number(resolved.isLate);
    return resolved;
  }

  numberBehind(value: PythonValue): PythonValue | undefined {
    return this.#numbers.get(value);
  }

  domainOf(name: string): PythonValue {
    const { asWritten, domain } = this.#resolve(name);
    const given = variable(name);
    const otherwise = domain ?? call('fail', ANY, `${name} has no domain: give it one, or set it to a list`);
    return {
      ...choice(call('Array.isArray', BOOL, given), given, otherwise),
      kind: listOf(domain?.kind.of ?? asWritten.kind),
    };
  }

  declarations(): ReturnType<SflowWorkflow['variables']['declarations']> {
    const [inputs, env, lateEnv] = [new Map(), new Map(), new Map()];
    for (const { key, keySpan } of this.#declared.values())
      this.workflow().reporting(keySpan, () => {
        const { asWritten, isLate, input } = this.#resolve(key);
        if (input) inputs.set(key, input);
        (isLate ? lateEnv : env).set(key, asWritten);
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
      asWritten: variable(name),
      isLate: false,
    };
    this.#open.pop();
    this.#resolved.set(name, resolved);
    return resolved;
  }

  /** sflow casts a section's variables last, so among themselves those that are written out have their YAML types. */
  #placeOf(entry: TableEntry<Node>): TemplatePlace {
    const section = this.sections.find((each) => each.includes(entry)) ?? [];
    return {
      variable: (name) => {
        const sibling = section.some(({ key }) => key === name) ? this.read(name) : undefined;
        return sibling?.plainText === undefined ? undefined : sibling.asWritten;
      },
    };
  }

  #translate(entry: TableEntry<Node>): Resolved {
    const { key: name, keySpan, node } = entry;
    const workflow = this.workflow();
    const place = this.#placeOf(entry);
    const long = node.kind === 'table' ? node : nativeTable({ value: node }, node.span);
    const fields = new Fields(long, 'a variable', KEYS, workflow.diagnostics);
    const [typeNode, domainNode] = [fields.scalar('type'), fields.get('domain')];
    const [type, declared] = typeNode
      ? (own(TYPES, typeNode.text) ?? unknownName('type', typeNode.text, Object.keys(TYPES), typeNode))
      : [];
    const written = fields.get('value') ?? (domainNode?.kind === 'list' ? domainNode.items[0] : undefined);
    if (!written && fields.table.keys.has('value')) {
      const absent = maybe(variable(name));
      const input = nativeTable({ type: 'any', optional: true, description: fields.scalar('description') }, keySpan);
      return { value: absent, asWritten: absent, isLate: false, input };
    }
    const preset = written && withOlderBooleans(written);
    const { lateReads } = workflow;
    const computed = preset && valueIn(preset, workflow, place);
    const kind = declared ?? computed?.kind ?? ANY;
    const plainText = preset?.kind === 'scalar' && !preset.text.includes('${{') ? preset.text : undefined;
    const cast = computed && castTo(kind, computed);
    const viewsOf = (asWritten: PythonValue): SflowVariable => ({
      asWritten,
      plainText,
      value: declared || preset?.kind !== 'scalar' ? asWritten : this.#asText(asWritten),
    });
    if (cast && workflow.lateReads > lateReads) {
      workflow.late.set(name, cast);
      return { ...viewsOf(variable(name, kind)), isLate: true };
    }
    const isText = kind.is === 'str' && preset?.kind === 'scalar' && computed?.kind.is !== 'bool';
    const value = isText
      ? textIn(preset, workflow, place)
      : cast && cast !== computed
        ? expression(cast)
        : preset && dataIn(preset, workflow, place);
    // A list on the command line is a domain, and its first item the value.
    const takesList = (domainNode !== undefined || this.swept.has(name)) && kind.is !== 'list';
    const ours = takesList ? 'any' : (type ?? (kind.is === 'str' ? 'string' : kind.is === 'bool' ? 'boolean' : 'any'));
    const given = takesList ? field(method(list([variable(name)]), 'flat', ANY), 0, kind) : variable(name, kind);
    return {
      ...viewsOf(Object.assign(given, { isSpelled: kind.is === 'float' || kind.is === 'any' })),
      domain: domainNode && valueIn(domainNode, workflow, place),
      isLate: false,
      input: nativeTable(
        { type: ours === 'string' ? undefined : ours, description: fields.scalar('description'), default: value },
        keySpan,
      ),
    };
  }

  #asText(value: PythonValue): PythonValue {
    if (['str', 'list', 'dict'].includes(value.kind.is)) return value;
    const spelled = text(value);
    if (value.kind.is !== 'any') this.#numbers.set(spelled, value);
    return spelled;
  }
}

function castTo({ is }: PythonKind, value: PythonValue): PythonValue {
  if (is === value.kind.is) return value;
  return is === 'int' ? python('int', INT, value) : is === 'str' ? text(value) : value;
}
