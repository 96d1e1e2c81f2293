import type { Expr, Input, Span, Step } from '../../../../program/index.ts';
import type { ValueOrigin } from '../../contracts.ts';
import type { Formula } from '../paths/logic.ts';
import type { PathPosition } from '../paths/paths.ts';
import type { Constant } from '../paths/unknowns.ts';

/** What is known of a value. */
export interface ValueFacts {
  origins: ValueOrigin[];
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
  /** Its declaration, if it is an input. */
  input?: Input;
}

/** The host of the `hosts` step that the walk is in. */
export interface CurrentHost {
  /** The host of the `hosts` step around this one. */
  outer?: CurrentHost;
  /** How many `hosts` steps are around this one. */
  depth: number;
  /** The selector is only known when the program runs. */
  isComputed: boolean;
  /** The paths on which the host came from a provider. */
  fromProvider: Formula;
  /** The paths that pass those conditions around this place which come out the same on every host. */
  commonConditions: Formula;
  at: Span;
}

/** One place that gives a name a value. */
export interface Write extends ValueFacts, PathPosition {
  at?: Span;
  /** The step that sets it; a declaration has none. */
  step?: Step;
  /** The walk has not reached it yet, but a run may have: in an earlier attempt, or a branch that runs alongside. */
  assumedFor?: 'attempt' | 'branch';
  /** It stands for the `variables` of all hosts. */
  isHostVariable?: boolean;
  /** The `hosts` step that it is in. */
  host?: CurrentHost;
  /** Marks its declaration as used. */
  onUse?: () => void;
}

/** The writes of each name, oldest first. Keys that are no variables have a prefix. */
type WritesByKey = Map<string, Write[]>;

export const recordKey = (name: string): string => `steps.${name}`;

export const builtinKey = (name: string): string => `@${name}`;

/** Lowering gives a hole inside a defined variable a variable of its own, named `VARIABLE#OFFSET`. */
export const isLiftedHole = (name: string): boolean => name.includes('#');

/** The name as the scenario has it: for a lifted hole, that of the variable around it. */
export const writtenName = (name: string): string => name.replace(/#.*/, '');

export const isVariableKey = (key: string): boolean => !/^(steps\.|@)/.test(key) && !isLiftedHole(key);

/** The scopes that keep what steps set in them: it is not seen outside. */
type BoundaryKind = 'root' | 'server' | 'run' | 'call' | 'iteration' | 'host' | 'once';
/** A step's own variables, a host's, and what that host set outside the boundary around. */
type InnerScopeKind = 'variables' | 'host variables' | 'set on host';

export class FlowScope {
  /** What hosts have set inside this boundary. */
  #hostWrites?: WritesByKey;

  constructor(
    readonly kind: BoundaryKind | InnerScopeKind,
    readonly parent?: FlowScope,
    readonly writes: WritesByKey = new Map(),
    /** For a call, the caller's scope. It is not searched, and serves only to explain why a name is out of reach. */
    readonly caller?: FlowScope,
  ) {}

  /** This scope and those that it sees, innermost first. */
  chain(): FlowScope[] {
    const scopes: FlowScope[] = [];
    for (let scope: FlowScope | undefined = this; scope; scope = scope.parent) scopes.push(scope);
    return scopes;
  }

  get isBoundary(): boolean {
    return this.kind !== 'variables' && this.kind !== 'host variables' && this.kind !== 'set on host';
  }

  /** Where a step that sets this name puts it. */
  scopeToSet(key: string): FlowScope {
    return this.isBoundary || this.writes.has(key) ? this : (this.parent?.scopeToSet(key) ?? this);
  }

  /** The scope of a host: what it set here before, then what it set further out, then its variables. */
  forHost(variables: WritesByKey): FlowScope {
    const layers: WritesByKey[] = [];
    for (const scope of this.chain().filter(({ isBoundary }) => isBoundary)) {
      scope.#hostWrites ??= new Map();
      layers.push(scope.#hostWrites);
      if (scope.kind !== 'iteration' && scope.kind !== 'host' && scope.kind !== 'once') break;
    }
    return layers.reduceRight(
      (outer, writes, index) => new FlowScope(index === 0 ? 'host' : 'set on host', outer, writes),
      new FlowScope('host variables', this, variables),
    );
  }
}
