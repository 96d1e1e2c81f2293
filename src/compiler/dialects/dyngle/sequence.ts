import type { Expr } from '../../../program/index.ts';
import type { Node, ScalarNode, TableNode } from '../../read/node.ts';
import { attempt, type Untranslatable } from '../kit/faults.ts';
import type { Draft } from '../kit/native.ts';
import type { Code } from '../python/values/code.ts';
import type { Kind } from '../python/values/kinds.ts';
import type { Accepted } from './accepts.ts';
import type { Config, Declaration, Operation } from './config.ts';

/**
 * What is found out late in an operation, yet decides how its start is written. An operation is translated again
 * until nothing is added here.
 */
export class Findings {
  /** Calls whose captures are read afterwards. A sequence would keep them, so their steps are written out in place. */
  readonly inlined = new Set<Node>();
  readonly inputs = new Set<string>();
  /** Inputs that are more than text to print. */
  readonly data = new Set<string>();

  get size(): number {
    return this.inlined.size + this.inputs.size + this.data.size;
  }
}

export interface Input {
  name: string;
  isOptional: boolean;
  accepted?: Accepted;
}

export interface Capture {
  name: string;
  kind: Kind;
  /** The call inside which it was captured, out of this sequence's sight. */
  hiddenIn?: Node;
  /** The operation that took it with `receive`. In others, their own declarations beat it. */
  receivedBy?: Operation;
}

/** The sequence that an operation becomes. All maps are by canonical name. */
export class Sequence {
  readonly inputs = new Map<string, Input>();
  readonly variables = new Map<string, { name: string; draft: Draft; expr?: Expr }>();
  /** Dyngle's live data. */
  readonly captures = new Map<string, Capture>();
  /** The values and expressions that it reads, which a caller's capture of the same name would beat. */
  readonly declaredReads = new Set<string>();
  readonly globals = new Set<Declaration>();
  readonly callees = new Set<Sequence>();
  readonly faults: Untranslatable[] = [];
  readonly warnings: Node[] = [];
  steps: Draft[] = [];
  returned?: Code;
  readsArgs = false;
  prints = false;

  constructor(
    readonly operation: Operation,
    readonly findings: Findings,
  ) {}

  /** Whether the name means something else here, so that a value or expression of that name is written out. */
  isTaken(key: string): boolean {
    return this.findings.inputs.has(key) || this.captures.has(key);
  }
}

/** The whole file. */
export interface Workflow extends Config {
  /** Whether any step calls this operation, and with `send`. */
  calls: Map<Operation, { sends: boolean }>;
  sequenceOf(operation: Operation): Sequence;
  stepsOf(frame: Frame): Draft[];
}

export interface Call {
  node: TableNode;
  sub: ScalarNode;
  callee: Sequence;
  args: Code;
  sent?: Code;
  receive?: string;
}

/** An operation whose steps are being written into a sequence: its own, or that of a caller. */
export interface Frame {
  workflow: Workflow;
  sequence: Sequence;
  operation: Operation;
  /** Its stdout is not shown. */
  isQuiet: boolean;
  /** Given by an inlined call. */
  args?: Code;
  sent?: Code;
  /** The live data from before the call, which what is sent beats. */
  inherited?: Set<Capture>;
}

/** Does the work, or notes its fault on the sequence. */
export const collectingFaults = <T>({ sequence }: Frame, { span }: Node, work: () => T): T | undefined =>
  attempt(work, (fault) => void sequence.faults.push(Object.assign(fault, { at: fault.at ?? span })));
