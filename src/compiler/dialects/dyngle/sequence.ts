import type { Node, ScalarNode, TableNode } from '../../../files/documents/node.ts';
import type { Expr, Span } from '../../../program/index.ts';
import type { Message } from '../../../values/message.ts';
import { dyngleEditionMatters } from '../../diagnostics/catalogue/dialects.ts';
import type { DialectContext } from '../dialect.ts';
import { attempt, type Untranslatable } from '../kit/faults.ts';
import type { Draft } from '../kit/native.ts';
import type { PythonValue } from '../python/values/code.ts';
import type { PythonKind } from '../python/values/kinds.ts';
import type { Accepted } from './accepts.ts';
import type { Declaration, DyngleConfig, DyngleOperation } from './config.ts';

/**
 * What is found out late in an operation, yet decides how its start is written. An operation is translated again
 * until nothing is added here.
 */
export class LateFindings {
  /** Calls whose captures are read afterwards. A sequence would keep them, so their steps are written out in place. */
  readonly inlined = new Set<Node>();
  readonly inputs = new Set<string>();
  /** Inputs that are more than text to print. */
  readonly data = new Set<string>();

  get size(): number {
    return this.inlined.size + this.inputs.size + this.data.size;
  }
}

export interface DyngleInput {
  name: string;
  isOptional: boolean;
  accepted?: Accepted;
}

export interface DyngleCapture {
  name: string;
  kind: PythonKind;
  /** It is what a command printed. */
  isOutput?: boolean;
  /** Only one branch of an `if` captures it. */
  mayBeUnset?: boolean;
  /** The call inside which it was captured, out of this sequence's sight. */
  hiddenIn?: Node;
  /** The operation that took it with `receive`. In others, their own declarations beat it. */
  receivedBy?: DyngleOperation;
}

/** The sequence that an operation becomes. All maps are by canonical name. */
export class DyngleSequence {
  readonly inputs = new Map<string, DyngleInput>();
  readonly variables = new Map<string, { name: string; draft: Draft; expr?: Expr }>();
  /** Dyngle's live data. */
  captures = new Map<string, DyngleCapture>();
  /** In Dyngle 2, what the operations that it has called so far capture for themselves. */
  readonly calleeCaptures = new Set<string>();
  /** The values and expressions that it reads, which a caller's capture of the same name would beat. */
  readonly declaredReads = new Set<string>();
  readonly globals = new Set<Declaration>();
  readonly callees = new Set<DyngleSequence>();
  readonly faults: Untranslatable[] = [];
  readonly warnings: { message: Message; at: Span }[] = [];
  steps: Draft[] = [];
  returned?: PythonValue;
  readsArgs = false;
  prints = false;
  /** It expects one of `calleeCaptures` to be set, which Dyngle 2 would not do. */
  expectsSharing = false;

  constructor(
    readonly operation: DyngleOperation,
    readonly findings: LateFindings,
  ) {}

  /** Whether the name means something else here, so that a value or expression of that name is written out. */
  isTaken(key: string): boolean {
    return this.findings.inputs.has(key) || this.captures.has(key);
  }
}

/** The whole file. */
export interface DyngleWorkflow extends DyngleConfig, Pick<DialectContext, 'diagnostics' | 'builtinValue'> {
  /** Whether any step calls this operation, and with `send`. */
  calls: Map<DyngleOperation, { sends: boolean }>;
  sequenceOf(operation: DyngleOperation): DyngleSequence;
  stepsOf(frame: DyngleFrame): Draft[];
}

export interface DyngleCall {
  node: TableNode;
  sub: ScalarNode;
  callee: DyngleSequence;
  args: PythonValue;
  sent?: PythonValue;
  receive?: string;
}

/** An operation whose steps are being written into a sequence: its own, or that of a caller. */
export interface DyngleFrame {
  workflow: DyngleWorkflow;
  sequence: DyngleSequence;
  operation: DyngleOperation;
  /** Its stdout is not shown. */
  isQuiet: boolean;
  /** Given by an inlined call. */
  args?: PythonValue;
  sent?: PythonValue;
  /** The live data from before the call, which what is sent beats. */
  inherited?: Set<DyngleCapture>;
}

/** Warns in a file that is read with the first meanings, though it may be meant for Dyngle 2. */
export function noteEditionMatters({ workflow, sequence }: DyngleFrame, { span }: Node, whatSecondDoes: string): void {
  const { isSecond, isCertain } = workflow.edition;
  if (!isSecond && !isCertain) sequence.warnings.push({ message: dyngleEditionMatters(whatSecondDoes), at: span });
}

/** Does the work, or notes its fault on the sequence. */
export const collectingFaults = <T>({ sequence }: DyngleFrame, { span }: Node, work: () => T): T | undefined =>
  attempt(work, (fault) => void sequence.faults.push(Object.assign(fault, { at: fault.at ?? span })));
