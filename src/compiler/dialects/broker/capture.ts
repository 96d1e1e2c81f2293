import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import { within } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import type { Draft, DraftTable } from '../kit/native.ts';
import { usableName } from '../kit/reserved.ts';
import { expression } from '../python/render.ts';
import { type PythonScope, withLocals } from '../python/scope.ts';
import { translate } from '../python/translate.ts';
import { call, infix, literal, maybe, type PythonValue, variable } from '../python/values/code.ts';
import { ANY, common } from '../python/values/kinds.ts';
import { text } from '../python/values/operations.ts';
import { memoryObject } from './names.ts';
import type { BrokerScenario, StepMemory } from './scenario.ts';
import { isTemplate, treeIn, valueIn } from './templates.ts';

/** A step's result, and the condition under which there is one. */
export interface BrokerResult {
  value: PythonValue;
  when?: Draft;
  /** For the step that reads `value`. */
  variables?: DraftTable;
}

/** Where a step's result goes: the variable of `capture`, and one that stands for its memory's `output`. */
export class BrokerCapture {
  readonly #as?: ScalarNode;
  readonly #transform?: ScalarNode;
  readonly #key?: ScalarNode;

  constructor(
    node: Node | undefined,
    readonly memoryName: string | undefined,
    private readonly memory: StepMemory,
    private readonly scenario: BrokerScenario,
  ) {
    const fields = node && new Fields(node, '`capture`', ['as', 'transform', 'key'], scenario.translation.diagnostics);
    this.#as = fields?.required('as');
    this.#transform = fields?.scalar('transform');
    this.#key = fields?.scalar('key');
  }

  get isWanted(): boolean {
    return this.#as !== undefined || this.memoryName !== undefined;
  }

  keyOf(result: PythonValue, scope: PythonScope): PythonValue | undefined {
    return this.#key && text(this.#compute(this.#key, result, scope));
  }

  /** The step that stores it. */
  keep({ value, when, variables }: BrokerResult, scope: PythonScope): DraftTable {
    const set = new Map<string, Draft>(this.memoryName ? [[this.memoryName, expression(value)]] : []);
    if (this.#as) {
      const { values } = this.scenario;
      const stored = this.#transform ? this.#compute(this.#transform, value, scope) : value;
      const name = this.#as.text;
      const captured = variable(usableName(name), stored.kind);
      set.set(usableName(name), expression(stored));
      values.set(name, when ? mayBeUnset(name, captured, values.get(name), this.scenario) : captured);
    }
    return { when, variables, set };
  }

  #compute(node: ScalarNode, output: PythonValue, outer: PythonScope): PythonValue {
    const step = memoryObject({ ...this.memory, output }, this.scenario);
    const scope = withLocals(outer, Object.entries({ step, result: output }));
    return isTemplate(node) ? valueIn(node, scope) : within(node, () => translate(treeIn(node), scope));
  }
}

/** A variable that a step may or may not have set. Reading it when it is unset fails the step, as in Broker. */
export function mayBeUnset(
  name: string,
  { kind }: PythonValue,
  earlier: PythonValue | undefined,
  { declared }: BrokerScenario,
): PythonValue {
  const bare = variable(usableName(name), earlier ? common([kind, earlier.kind]) : kind);
  if (earlier && !earlier.bare) return bare;
  if (declared.has(name)) return maybe(bare);
  return { ...infix(bare, '??', call('fail', ANY, literal(`${name} was not captured`)), bare.kind), bare };
}
