import { UnknownValue } from '../../values/context.ts';
import type { Value } from '../../values/value.ts';

/** A function is a value not yet worked out; it is called once. */
type Slot = Value | UnknownValue | (() => Value);

interface Store {
  slots: Map<string, Slot>;
  /** What each host has set under this boundary. */
  hosts?: Map<string, Store>;
}

/** Variables, and the records of named steps. A boundary keeps what is set inside it. */
export class VariableScope {
  #holdsHostVariables = false;

  constructor(
    private readonly parent?: VariableScope,
    private readonly isBoundary = false,
    private readonly store: Store = { slots: new Map() },
  ) {}

  /** For a step's own `variables`. */
  inner(): VariableScope {
    return new VariableScope(this);
  }

  /** For a run, an iteration or a call: `assign` does not reach past it. */
  boundary(): VariableScope {
    return new VariableScope(this, true);
  }

  /** A host's `variables` on top of this scope. They hide those of any host further out. */
  withHostVariables(variables: VariableScope): VariableScope {
    const scope = new VariableScope(this, false, variables.store);
    scope.#holdsHostVariables = true;
    return scope;
  }

  /** A boundary in which the host finds all that it set in its earlier steps. */
  onHost(name: string): VariableScope {
    const stores: Store[] = [];
    for (let scope: VariableScope | undefined = this; scope; scope = scope.parent) {
      if (!scope.isBoundary) continue;
      scope.store.hosts ??= new Map();
      const store = scope.store.hosts.get(name) ?? { slots: new Map() };
      scope.store.hosts.set(name, store);
      stores.unshift(store);
    }
    return stores.reduce<VariableScope>(
      (outer, store, index) => new VariableScope(outer, index === stores.length - 1, store),
      this,
    );
  }

  /** The variables as they are now. What is still to be worked out is shared, so it comes out the same in both. */
  snapshot(): VariableScope {
    const slots = new Map(this.store.slots);
    for (const [name, slot] of slots) if (typeof slot === 'function') slots.set(name, () => this.get(name));
    const copy = new VariableScope(this.parent?.snapshot(), this.isBoundary, { slots, hosts: this.store.hosts });
    copy.#holdsHostVariables = this.#holdsHostVariables;
    return copy;
  }

  declare(name: string, slot: Slot): void {
    this.store.slots.set(name, slot);
  }

  assign(name: string, value: Value | UnknownValue): void {
    if (this.isBoundary || this.store.slots.has(name) || !this.parent) this.declare(name, value);
    else this.parent.assign(name, value);
  }

  get(name: string, hidesHostVariables = false): Value {
    const { slots } = this.store;
    if (!slots.has(name) || (hidesHostVariables && this.#holdsHostVariables))
      return this.parent?.get(name, hidesHostVariables || this.#holdsHostVariables);
    const slot = slots.get(name);
    if (slot instanceof UnknownValue) throw slot;
    if (typeof slot !== 'function') return slot;
    const value = slot();
    slots.set(name, value);
    return value;
  }
}

/** A step's record shares the scope rules of variables, under a name that no variable can have. */
export const recordKey = (stepName: string): string => `steps.${stepName}`;
