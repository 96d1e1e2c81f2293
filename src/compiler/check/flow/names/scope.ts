import type { Expr, Span, Step } from '../../../../program/index.ts';
import type { Origin } from '../../contracts.ts';
import type { Formula } from '../paths/logic.ts';
import type { Position } from '../paths/paths.ts';
import type { CurrentHost } from '../place.ts';

export type Constant = string | number | boolean;

/** What is known of a value. */
export interface Content {
  origins: Origin[];
  /** The paths on which it is not missing, for an optional input. */
  present?: Formula;
  /** The paths on which it is true, when it is the result of a test. */
  truth?: Formula;
  /** The paths on which it equals a constant, when that is known for all constants. */
  equals?: (constant: Constant) => Formula;
  /** Its value, when that is written out in full. */
  literal?: Expr;
  choices?: string[];
  secret?: boolean;
}

/** One place that gives a name a value. */
export interface Write extends Content, Position {
  at?: Span;
  /** The step that sets it; a declaration has none. */
  step?: Step;
  /** It stands for a write that the walk has not reached: by an earlier attempt, or a branch that runs alongside. */
  foreseen?: 'attempt' | 'branch';
  /** It stands for the `variables` of all hosts. */
  ofHosts?: boolean;
  /** The `hosts` step that it is in. */
  host?: CurrentHost;
  onUse?: () => void;
}

/** The writes of each name, oldest first. Keys that are no variables have a prefix. */
type Slots = Map<string, Write[]>;

export const recordKey = (name: string): string => `steps.${name}`;

export const builtinKey = (name: string): string => `@${name}`;

export const isVariableKey = (key: string): boolean => !/^(steps\.|@)|#/.test(key);

type Boundary = 'root' | 'server' | 'run' | 'call' | 'iteration' | 'host';
/** A step's own variables, a host's, and what that host set outside the boundary around. */
type Layer = 'variables' | 'host variables' | 'set on host';

export class Scope {
  /** What hosts have set inside this boundary. */
  #hostSlots?: Slots;

  constructor(
    readonly kind: Boundary | Layer,
    readonly parent?: Scope,
    readonly slots: Slots = new Map(),
    /** For a call, the scope that it cannot see. */
    readonly caller?: Scope,
  ) {}

  /** This scope and those that it sees, innermost first. */
  chain(): Scope[] {
    const scopes: Scope[] = [];
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) scopes.push(scope);
    return scopes;
  }

  get isBoundary(): boolean {
    return this.kind !== 'variables' && this.kind !== 'host variables' && this.kind !== 'set on host';
  }

  /** Where a step that sets this name puts it. */
  target(key: string): Scope {
    return this.isBoundary || this.slots.has(key) ? this : (this.parent?.target(key) ?? this);
  }

  /** The scope of a host: what it set here before, then what it set further out, then its variables. */
  forHost(variables: Slots): Scope {
    const layers: Slots[] = [];
    for (const scope of this.chain().filter(({ isBoundary }) => isBoundary)) {
      scope.#hostSlots ??= new Map();
      layers.push(scope.#hostSlots);
      if (scope.kind !== 'iteration' && scope.kind !== 'host') break;
    }
    return layers.reduceRight(
      (outer, slots, index) => new Scope(index === 0 ? 'host' : 'set on host', outer, slots),
      new Scope('host variables', this, variables),
    );
  }
}
