import type { LocalFiles } from '../../files/source.ts';
import type { Action, Entry, Expr, HandlerMoment, Input, Program, Step } from '../../program/index.ts';
import type { LogLevel } from '../../values/display.ts';
import type { RunError } from '../../values/errors.ts';
import type { GivenInput } from '../../values/given-input.ts';
import type { Masker } from '../../values/secrets/masker.ts';
import type { Value } from '../../values/value.ts';
import type { RunEvent, RunResult, StepRun } from '../events.ts';
import type { Machine, Machines } from '../hosts/machine.ts';
import type { Ask, EngineOptions } from '../options.ts';
import type { AcrossHooks, HostParty } from './across.ts';
import type { ActionContext, ActionResult, Prepared, ProviderServices } from './action-context.ts';
import type { AheadHooks, SettledStep } from './ahead.ts';
import type { BackgroundHooks, Keeper } from './background.ts';
import type { EarlierRun } from './earlier-run.ts';
import type { RunHost, RunInventory } from './host.ts';
import type { RunObserver } from './observer.ts';
import type { Outcome } from './outcome.ts';
import type { Performer } from './performer.ts';
import type { RunPosition } from './position.ts';
import type { RunRecords } from './records.ts';

/** A position together with its run: all that a step needs. */
export interface Frame extends RunPosition {
  readonly run: Run;
  /** Inside a step with `hosts`, if the scenario has `delegate`, `once` or `lockstep`; not inside `once`. */
  readonly party?: HostParty<Frame>;
  /** Of the lists of steps around it that keep commands running, outermost first. */
  readonly keepers?: readonly Keeper[];
  /** For the step with that id alone, and not for its `on-fail`. */
  readonly settled?: SettledStep;
}

/** What `notify`, `flush` and `applied` add to steps. */
export interface HandlerHooks {
  /** Goes around all the attempts of a step, and then runs the handlers that are due there. */
  aroundAttempts(
    step: Step,
    frame: Frame,
    attempts: (frame: Frame) => Promise<Outcome>,
    onChange: (what: string) => void,
  ): Promise<Outcome>;
  /** Runs the owner's handlers for this moment that are due, and adds how they ended to its outcome. */
  runDue(owner: Step | Entry, moment: HandlerMoment, outcome: Outcome, frame: Frame): Promise<Outcome>;
}

/** The facts of the frame's host. */
export interface FactHooks {
  /** Must come before the expressions of this part of the program are worked out. It never rejects. */
  gatherFor(reader: object | undefined, frame: Frame): Promise<void>;
  read(name: string, frame: Frame): Value;
  readAll(frame: Frame): Value;
  noteAction(action: Action, hasChanged: boolean, frame: Frame): void;
  /** After a rollback, which changes hosts without an action. */
  forget(): void;
}

/** For the inputs whose values commands print. */
export interface InputCommandHooks {
  /** Until its command has run, reading the input is a fault. */
  holdBack(input: Input, frame: Frame): void;
  /** Runs their commands in turn, and gives the faults. */
  settleByCommands(inputFrames: [Input, Frame][]): Promise<RunError[]>;
}

/** What all the steps of one run share. */
export interface Run {
  readonly program: Program;
  readonly options: EngineOptions;
  readonly performer: Performer;
  readonly prepareAction: (action: Action, context: ActionContext) => Promise<Prepared>;
  readonly observers: RunObserver[];
  /** Set when this run continues an earlier one. */
  earlierRun: EarlierRun | undefined;

  readonly signal: AbortSignal;
  readonly abandon: AbortSignal;
  readonly home: string;
  readonly ask: Ask | undefined;
  readonly masker: Masker;
  readonly files: LocalFiles;
  readonly machines: Machines;
  readonly inventory: RunInventory;
  readonly providerServices: ProviderServices;
  /** The file's own scope and env. */
  readonly root: Frame;

  /** Ids of the steps that `--only` and `--skip` leave out, and which flag did. */
  readonly leftOut: Map<string, string>;
  /** Run when all steps and their cleanup have ended, last first, while connections are still open. */
  readonly closers: (() => Promise<void>)[];
  /** Set when the scenario has a `lock` to take on each host. */
  lock: ((machine: Machine) => Promise<void>) | undefined;
  /** Set when the scenario has `notify` or `applied`. */
  handlers?: HandlerHooks;
  /** Set when the run may have to take changes back. */
  records: RunRecords<Frame> | undefined;
  /** Set when the scenario has `delegate`, `once` or `lockstep`. */
  across?: AcrossHooks<Frame>;
  /** Set when the scenario has `ready`, `broken`, `log` or `fail_fast`. */
  background?: BackgroundHooks<Frame>;
  /** Set when steps bring a host to a state. */
  ahead?: AheadHooks<Frame>;
  /** Set when the scenario reads `facts`. */
  facts?: FactHooks;
  /** Set when an input has a `command`. */
  inputCommands?: InputCommandHooks;
  /** Set when the scenario has `requires`. It rejects for an action whose host does not meet them. */
  admit?(action: Action, frame: Frame): Promise<void>;
  preflight?: RunResult['preflight'];
  /** An action was passed over or only checked, so files may not be as a real run would find them. */
  hasUnmadeChanges: boolean;
  cleanup: RunResult['cleanup'];
  /** How many actions have changed something, or would. */
  changeCount: number;

  /** Masks the event, and hands it to the views. */
  emit(event: RunEvent): Promise<void> | void;
  log(level: LogLevel, message: string, step?: StepRun): void;
  /** Weakest first. */
  givenInputs(): GivenInput[];
  /** Whether this run leaves the step alone, because of a filter or because an earlier run has been past it. */
  omits(id: string): boolean;
  addSecret(value: Value): void;
  /** Takes the value for a secret if its name marks it as one, and gives it back. */
  noteEnv(name: string, value: string): string;
  /** Counts one more evaluation of a call such as `uuid()` at this position, and gives the count. */
  countCall(call: Expr, position: RunPosition): number;
}

/** `loop`, `error`, `attempt` and `result` live in the scope, under names that no variable can have. */
export const builtinKey = (name: string): string => `scc.${name}`;

/** Where the actions of this frame go. */
export const actingHost = ({ delegate, host, run }: Frame): RunHost => delegate ?? host ?? run.inventory.defaultHost;

/** What a look ahead has found, if this step has nothing to change. */
export const settledResult = ({ id }: Step, { settled }: Frame): ActionResult | undefined =>
  settled?.id === id ? settled.result : undefined;

export const withPrefix = (frame: Frame, name: string): string => (frame.prefix ? `${frame.prefix}/${name}` : name);

/** Where a host's own templates are evaluated: they see the file and the host's `variables`. */
export const hostFrame = (host: RunHost, { root }: Run): Frame => ({ ...root, host, scope: host.variables });

/** Where a table sequence runs: it sees the file and the host, and nothing of its caller's. */
export function calleeFrame(caller: Frame): Frame {
  const { root, inventory } = caller.run;
  const scope = root.scope.withHostVariables((caller.host ?? inventory.defaultHost).variables).boundary();
  // A sequence may be what `on-fail` names.
  scope.declare(builtinKey('error'), caller.scope.get(builtinKey('error')));
  return { ...caller, scope };
}

export const showsDiffs = ({ options, performer }: Run): boolean => options.diff === true || !performer.makesChanges;
