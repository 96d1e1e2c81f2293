import { renameSync } from 'node:fs';
import { hostname } from 'node:os';
import type { Entry, Expr, Input, Step } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import type { StepRole } from '../../program/plan.ts';
import { allExpressions, promptsOf } from '../../program/walk.ts';
import { UsageError } from '../../values/errors.ts';
import { systemReason } from '../../values/system-reason.ts';
import type { Value } from '../../values/value.ts';
import type { Run } from '../engine/frame.ts';
import type { GeneratorCall, RunObserver } from '../engine/observer.ts';
import { type Outcome, recordOf, stopsRun } from '../engine/outcome.ts';
import { type RunPosition, stepKey } from '../engine/position.ts';
import { capturedBy } from '../engine/steps/outputs.ts';
import type { RunResult } from '../events.ts';
import { givenValue } from '../inputs/given.ts';
import { endedRecord } from './ended.ts';
import { JournalFile } from './file.ts';
import { namesIn, recordNames } from './flows.ts';
import { journalFolder, newJournalPath, seriesOf } from './folder.ts';
import { fingerprint, settingsOf } from './identity.ts';
import { type CleanupRecord, type Header, JOURNAL_VERSION, type JournalRecord, store } from './records.ts';
import { secretExpressions, secretTest } from './secrecy.ts';
import { generatorKey, readingKey, type VaryingExpressions, varyingExpressions } from './varying.ts';

interface EarlierJournal {
  path: string;
  header: Header;
  /** Those that still hold. */
  records: JournalRecord[];
}

/** Listens to a run, and writes down all that a later one needs to continue it. */
export class Journal implements RunObserver {
  #file: JournalFile | undefined;
  #earlier: EarlierJournal | undefined;
  /** Records from before the first step. A run that is refused leaves no journal. */
  #waiting: JournalRecord[] | undefined = [];
  readonly #resume: NonNullable<RunResult['resume']> = { needsFrom: false };
  // These three walk the whole program, so each is worked out only when it is first needed.
  #knownVarying: VaryingExpressions | undefined;
  #isSecret: ((name: string) => boolean) | undefined;
  #partsOfSecrets: Set<Expr> | undefined;
  /** What the program does not tell: inputs out of a Vault, and what scripts have made from a secret. */
  readonly #foundSecret: string[];

  constructor(private readonly run: Run) {
    this.#foundSecret = (run.options.inputs ?? []).flatMap(({ name, secrets }) => (secrets ? canonicalName(name) : []));
  }

  /** That journal becomes the start of this one when the run begins. */
  continueFrom(earlier: EarlierJournal): void {
    this.#earlier = earlier;
  }

  /** Throws only when the earlier journal cannot be taken over. */
  runBegins(entry: Entry, inputs: Map<Input, RunPosition>): void {
    const { run } = this;
    const waiting = this.#waiting ?? [];
    this.#waiting = undefined;
    const records = [this.#header(entry, inputs), ...(this.#earlier?.records ?? []), ...waiting];
    const newFile = (): JournalFile =>
      new JournalFile(newJournalPath(journalFolder(run), seriesOf(run, entry)), run.masker);
    if (this.#earlier) {
      this.#file = takeOver(this.#earlier, newFile, records);
      return;
    }
    this.#guard(() => {
      this.#file = newFile();
      this.#file.replace(records);
    });
  }

  stepEnded(step: Step, position: RunPosition, outcome: Outcome): void {
    if (stopsRun(outcome) || outcome.status === 'planned') return;
    const exitCode = outcome.status === 'failed' ? Number(recordOf(outcome).exit_code) : undefined;
    this.write({ type: 'passed', key: stepKey(step, position), status: outcome.status, exitCode });
  }

  actionBegins(step: Step, position: RunPosition): void {
    this.write({ type: 'started', key: stepKey(step, position) });
  }

  actionEnded(step: Step, position: RunPosition, outcome: Outcome): void {
    if (outcome.exit !== undefined) return;
    if (outcome.readSecret) {
      this.#foundSecret.push(...capturedBy(step).map(({ name }) => name), ...recordNames(step), 'scc.result');
      this.#isSecret = undefined;
    }
    this.write(
      endedRecord(step, stepKey(step, position), outcome, (names) => outcome.readSecret || this.#readsSecret(names)),
    );
  }

  attemptRetried(step: Step, position: RunPosition): void {
    this.write({ type: 'retried', key: stepKey(step, position) });
  }

  cleanupBegins(role: StepRole, { parent, host }: RunPosition, work: Outcome): void {
    const record: CleanupRecord = { type: 'cleanup', key: parent?.key ?? '', role };
    if (!stopsRun(work)) record.afterSuccess = true;
    else if (!host) {
      const hosts = this.run.inventory.summary();
      record.unfinished = hosts.flatMap(({ name, status }) => (status === 'done' ? [] : name));
      this.#resume.needsFrom ||= !parent;
      if (record.unfinished.length < hosts.length && (!parent || role === 'finally'))
        this.#resume.hasFinishedHosts = true;
    }
    this.write(record);
  }

  recordBegins(id: string): void {
    this.write({ type: 'recorded', key: id });
  }

  rollbackBegins(key: string): void {
    this.write({ type: 'rollback', key });
  }

  valueGenerated(generator: GeneratorCall, value: Value): void {
    const key = generatorKey(this.#varying, generator);
    if (key === undefined) return;
    this.#partsOfSecrets ??= new Set(allExpressions(secretExpressions(this.run.program)));
    this.write({ type: 'drawn', key, value: this.#partsOfSecrets.has(generator.call) ? undefined : store(value) });
  }

  valueEvaluated(expr: Expr, position: RunPosition, value: Value): void {
    const key = readingKey(this.#varying, expr, position);
    if (key !== undefined && (typeof value === 'boolean' || !this.#readsSecret(namesIn(expr))))
      this.write({ type: 'seen', key, value: store(value) });
  }

  write(record: JournalRecord): void {
    this.#waiting?.push(record);
    this.#guard(() => this.#file?.append(record));
  }

  /** Says whether, and how, the run can be resumed. */
  close(isDone: boolean): RunResult['resume'] {
    this.#guard(() => this.#file?.close(isDone));
    const isKept = this.#file !== undefined && !isDone;
    this.#file = undefined;
    return isKept ? this.#resume : undefined;
  }

  get #varying(): VaryingExpressions {
    this.#knownVarying ??= varyingExpressions(this.run.program);
    return this.#knownVarying;
  }

  #header(entry: Entry, inputs: Map<Input, RunPosition>): Header {
    const { program, options } = this.run;
    const sources = { given: this.run.givenInputs(), env: options.env };
    const prompts = promptsOf(entry).filter((input) => givenValue(input, sources));
    const values = [
      ...prompts.map((input) => [input, givenValue(input, sources)?.value] as const),
      ...[...inputs].map(([input, { scope }]) => [input, scope.get(input.name)] as const),
    ].filter(([input]) => !input.secret && !this.#readsSecret([input.name]));
    return {
      type: 'run',
      version: JOURNAL_VERSION,
      scenario: program.name,
      entry: entry.name,
      began: this.#earlier?.header.began ?? new Date().toISOString(),
      machine: hostname(),
      folder: options.folder,
      program: fingerprint(program, entry, options),
      settings: settingsOf(options),
      inputs: Object.fromEntries(values.map(([{ name }, value]) => [name, store(value)])),
      given: [...inputs.keys(), ...prompts].filter((input) => givenValue(input, sources)).map(({ name }) => name),
    };
  }

  #readsSecret(names: string[]): boolean {
    if (names.length === 0) return false;
    this.#isSecret ??= secretTest(this.run.program, this.#foundSecret);
    return names.some(this.#isSecret);
  }

  /** A journal with a gap would repeat steps, so one that cannot be written is given up whole. */
  #guard<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.#file?.discard();
      this.#file = undefined;
      const cause = `cannot write the journal in ${journalFolder(this.run)}: ${systemReason(error)}`;
      this.run.log('warn', `${cause}; this run cannot be resumed (XDG_STATE_HOME chooses another folder)`);
      return undefined;
    }
  }
}

/**
 * Of two processes that resume the same run, only one can rename its journal. One that cannot be written is given back,
 * and the run is refused: the journal would not know of the steps that finish from here on.
 */
function takeOver(earlier: EarlierJournal, newFile: () => JournalFile, records: JournalRecord[]): JournalFile {
  let taken: JournalFile | undefined;
  try {
    const file = newFile();
    renameSync(earlier.path, file.path);
    taken = file;
    file.replace(records);
    return file;
  } catch (error) {
    if (taken) renameSync(taken.path, earlier.path);
    const isGone = (error as NodeJS.ErrnoException).code === 'ENOENT';
    const cause = isGone
      ? 'another process has just resumed it'
      : `its journal cannot be written: ${systemReason(error)}`;
    throw new UsageError(`cannot take over the run of ${earlier.header.began}: ${cause}`);
  }
}
