import type { PlannedStep, StepRole } from '../../program/plan.ts';
import type { Failure, RunResult } from '../../runtime/events.ts';
import type { UndoTarget } from '../../runtime/options.ts';
import type { RunFindings } from '../model/findings/findings.ts';
import type { FormValues, InputField } from '../model/form/field.ts';
import type { RunKind } from '../model/launch/run-kind.ts';
import type { ResumePreview } from '../model/resume/resume-preview.ts';
import type { Resumption } from '../model/resume/resumption.ts';
import type { Prompt, RunController } from '../model/run/controller.ts';
import type { LogLine } from '../model/run/run-log.ts';
import type { StepState } from '../model/run/run-state.ts';
import type { FolderListing, TypedPath } from '../model/scenario/folder.ts';
import type { InventorySummary } from '../model/scenario/inventory-summary.ts';

/** Each route under /api/, with the JSON that it takes and gives. All are POSTs. */
export interface Api {
  start(body: object): Start;
  folder(body: { path: string; files: 'scenarios' | 'all' }): FolderListing;
  locate(body: { text: string; folder: string }): TypedPath;
  /** `isNew`: it has just been picked, so the command line's `--env` and `-i` may be meant for it. */
  scenario(body: Choice & { isNew?: boolean; wantsEntryFault?: boolean }): ScenarioView;
  vault(body: { file: string; password: string }): null;
  variables(body: Filled): VariableGroup[];
  bundle(body: Choice & { target: string }): { file?: Download; problems: Problem[]; notes?: string[] };
  run(body: Filled & RunRequest): { id: string };
  progress(body: Cursor): RunUpdate | null;
  stopped(body: Choice & Cursor): RunUpdate | null;
  resumption(body: Filled & Resumption): ResumePreview;
  answer(body: { run: string; prompt: number; text: string }): null;
  cancel(body: { run: string; abandon: boolean }): null;
  findings(body: { run: string }): FindingsView;
  report(body: { run: string; format: 'json' | 'junit' }): Download;
}

export interface Choice {
  file: string;
  environment?: string;
  /** An empty name insists on the file's own steps. With none, a file that lacks them gives its first entry point. */
  entry?: string;
  /** As `-i` takes them. When absent, the command line's. */
  inventories?: string[];
}

export const isSameForm = (a: Choice, b?: Choice): boolean =>
  a.file === b?.file && a.environment === b.environment && a.entry === b.entry;

export const isSameChoice = (a: Choice, b?: Choice): boolean =>
  isSameForm(a, b) && JSON.stringify(a.inventories ?? []) === JSON.stringify(b?.inventories ?? []);

export interface Filled extends Choice {
  values: FormValues;
  /** That of the view which the operator saw. A run is refused if the files no longer give it. */
  revision?: string;
}

export interface RunRequest extends Resumption {
  /** Without it `dryRun` is needed, and any other run is of the kind that the command line asked for. */
  kind?: RunKind;
  dryRun?: boolean;
  /** For `apply` and `undo`: the id of the run that has shown what they will do. */
  run?: string;
}

export interface Start {
  cwd: string;
  /** What to open: the scenario of the run, or of the command line, or the last one. */
  choice?: Choice;
  /** From `--env`. */
  environment?: string;
  recent: Choice[];
  /** The command line's options that bear on every run. */
  flags: string[];
  targets: string[];
}

export interface ScenarioView {
  choice: Choice;
  name: string;
  description?: string;
  environments: string[];
  entries: { name?: string; description?: string }[];
  problems: Problem[];
  /** The kinds of run that it can make and the command line allows. */
  kinds: RunKind[];
  isPlaybook: boolean;
  inventory: InventorySummary;
  revision: string;
  /** Why the chosen entry point cannot be had, when the file has no errors. Without `wantsEntryFault` it is a 400. */
  entryFault?: ApiFault;
  /** Absent when there are errors. */
  runnable?: { fields: InputField[]; remembered: FormValues; steps: OutlineStep[]; definitions: Definition[] };
}

export interface Excerpt {
  /** `file:line:column` */
  place: string;
  line: number;
  /** The text before the mark, in it, and after it. */
  parts?: [string, string, string];
}

export interface Problem extends Excerpt {
  severity: 'error' | 'warning';
  code: string;
  message: string;
  help?: string;
  notes: (Excerpt & { message: string })[];
}

export type Fact = [name: string, text: string];

export interface OutlineStep extends PlannedStep {
  source: string;
  /** The task or sequence that it runs. */
  uses?: string;
  /** Its hosts, loop, condition and the like, in a word or two each. */
  badges: string[];
  facts: Fact[];
  role: StepRole;
  children: OutlineStep[];
}

export interface Definition {
  kind: 'task' | 'sequence';
  name: string;
  source: string;
  facts: Fact[];
}

export interface VariableGroup {
  title: string;
  variables: Variable[];
}

export interface Variable {
  name: string;
  /** Absent for a secret, and for what cannot be worked out; `note` then says why. */
  value?: string;
  note?: string;
  /** As it was written, if that differs. */
  template?: string;
  origin: string;
  /** For an input: its field's `preset`, given the rest of the form. */
  preset?: string;
}

export interface Download {
  name: string;
  base64: string;
}

/** How much of which run the page already has. */
export interface Cursor {
  run?: string;
  revision: number;
  line: number;
}

export interface RunUpdate {
  cursor: Required<Cursor>;
  /** More lines are waiting. */
  hasMore: boolean;
  title: string;
  choice: Choice;
  startedAt: number;
  kind: RunKind;
  /** What may confirm it, now that it has ended. */
  followUp?: RunKind;
  /** Set for a run that continues another. */
  resumption?: Resumption;
  dryRun: boolean;
  check?: true;
  /** Left out when the page has it. */
  plan?: PlannedStep[];
  steps: StepState[];
  lines: LogLine[];
  unfinished: LogLine[];
  /** How many of the run's first lines are no longer kept. */
  dropped: number;
  prompt?: Prompt;
  stopping?: RunController['stopping'];
  result?: Omit<RunResult, 'value'> & { value?: string };
}

export interface FindingsView extends RunFindings {
  /** The run that an `undo-check` has found. */
  undoes?: UndoTarget;
}

export type ApiFault = Pick<Failure, 'message' | 'help'>;
