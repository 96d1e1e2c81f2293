import { hostname } from 'node:os';
import type { Entry, Expr, Input, Step } from '../../program/index.ts';
import { allExpressions, promptsOf } from '../../program/walk.ts';
import { systemReason } from '../../values/system-reason.ts';
import type { Table, Value } from '../../values/value.ts';
import type { Frame } from '../engine/frame.ts';
import { type Outcome, recordOf, stopsRun } from '../engine/outcome.ts';
import type { Run } from '../engine/run-state.ts';
import type { RunResult } from '../events.ts';
import { givenValue } from '../inputs/given.ts';
import { JournalFile } from './file.ts';
import { namesIn, sourcesOf, targetsOf } from './flows.ts';
import { journalFolder, newJournalPath, seriesOf } from './folder.ts';
import { fingerprint, settingsOf } from './identity.ts';
import { type Ended, type Header, JOURNAL_VERSION, type JournalRecord, mapTable, store } from './records.ts';
import { secretExpressions, secretTest } from './secrecy.ts';
import { isRepeatable, type Sites, sitesOf } from './sites.ts';
import { FIELDS, withhold } from './withhold.ts';

/** Writes down all that a later run needs to continue this one. Where `run.replay` has the answer, it takes that. */
export class Journal {
  #file: JournalFile | undefined;
  /** Records from before the first step. A run that is refused leaves no journal. */
  #early: JournalRecord[] | undefined = [];
  #sites: Sites | undefined;
  #isSecret: ((name: string) => boolean) | undefined;
  #secretDraws: Set<Expr> | undefined;
  readonly #draws = new Map<string, number>();
  #hasCleanedUp = false;

  constructor(private readonly run: Run) {}

  get sites(): Sites {
    this.#sites ??= sitesOf(this.run.program);
    return this.#sites;
  }

  /** `homes` holds each input's frame. Throws only when another process has taken the resumed run first. */
  begin(entry: Entry, homes: Map<Input, Frame>): void {
    const { run } = this;
    const early = this.#early ?? [];
    this.#early = undefined;
    if (run.options.dryRun) return;
    const records = [this.#header(entry, homes), ...(run.replay?.records ?? []), ...early];
    const path = this.#guard(() => newJournalPath(journalFolder(run), seriesOf(run, entry)));
    run.replay?.takeOver(path);
    if (path) this.#file = this.#guard(() => new JournalFile(path, run.masker, records));
  }

  /** Says whether, and how, the run can be resumed. */
  end(isDone: boolean): RunResult['resume'] {
    this.#guard(() => this.#file?.close(isDone));
    const isKept = this.#file !== undefined && !isDone;
    this.#file = undefined;
    return isKept ? { needsFrom: this.#hasCleanedUp } : undefined;
  }

  write(record: JournalRecord): void {
    this.#early?.push(record);
    this.#hasCleanedUp ||= record.type === 'cleanup';
    this.#guard(() => this.#file?.append(record));
  }

  /** A generated value, such as a UUID. */
  draw(call: Expr, frame: Frame, make: () => Value): Value {
    const site = this.sites.drawn.get(call);
    if (site === undefined) return make();
    const place = placeOf(site, frame);
    const count = (this.#draws.get(place) ?? 0) + 1;
    this.#draws.set(place, count);
    const key = `${place} ${count}`;
    const earlier = this.run.replay?.drawn(key, frame);
    if (earlier !== undefined) return earlier;
    const value = make();
    this.#secretDraws ??= new Set(allExpressions(secretExpressions(this.run.program)));
    this.write({ type: 'drawn', key, value: this.#secretDraws.has(call) ? undefined : store(value) });
    return value;
  }

  /** The value of any whole expression. */
  see(expr: Expr, frame: Frame, compute: () => Value): Value {
    const site = this.sites.seen.get(expr);
    if (site === undefined) return compute();
    const key = placeOf(site, frame);
    const earlier = this.run.replay?.seen(key, expr, frame, compute);
    if (earlier) return earlier.value;
    const value = compute();
    if (typeof value === 'boolean' || !this.#readsSecret(namesIn(expr)))
      this.write({ type: 'seen', key, value: store(value) });
    return value;
  }

  /** One attempt at an action. */
  async action(step: Step, frame: Frame, perform: () => Promise<Outcome>): Promise<Outcome> {
    const key = step.id + frame.trail;
    this.write({ type: 'started', key });
    const outcome = await perform();
    if (outcome.exit === undefined) this.write(this.#ended(step, key, outcome));
    return outcome;
  }

  /** A whole step, or its share on one host or in one iteration. */
  async step(step: Step, frame: Frame, work: (frame: Frame) => Promise<Outcome>): Promise<Outcome> {
    const key = step.id + frame.trail;
    const past = this.run.replay?.replayStep(step, frame, work);
    if (past) return past;
    const outcome = await work(frame);
    if (stopsRun(outcome) || outcome.status === 'planned') return outcome;
    const exitCode = outcome.status === 'failed' ? Number(recordOf(outcome).exit_code) : undefined;
    this.write({ type: 'passed', key, status: outcome.status, exitCode });
    return outcome;
  }

  #ended(step: Step, key: string, { status, changed, record = {}, faults: [fault] }: Outcome): Ended {
    const { outputs, exit_code: exitCode, status_code: statusCode, ...rest } = record;
    const ended = {
      type: 'ended',
      key,
      status: status === 'ok' ? 'ok' : 'failed',
      changed,
      exitCode,
      statusCode,
    } as Ended;
    if (isRepeatable(step) && !fault) return ended;
    const values = mapTable((outputs ?? {}) as Table, store);
    const names = Object.keys(values);
    // Nothing can read the record of a step that has no name and no `retry`.
    const isRead = step.name !== undefined || step.retry !== undefined;
    const hasFields = isRead && Object.values(rest).some((field) => field !== '');
    if (names.length === 0 && !hasFields && !fault) return ended;

    const isMadeFromSecret = this.#readsSecret(sourcesOf(step));
    const secrets = targetsOf(step).flatMap(({ name, secret }) => (secret ? [name] : []));
    const isPrivate = isMadeFromSecret || secrets.length > 0;
    if (names.length > 0) ended.outputs = values;
    if (hasFields) ended.fields = mapTable(rest, store);
    if (fault && !isPrivate) ended.fault = { message: fault.message, stderr: fault.stderr };
    const withheld = names.filter((name) => isMadeFromSecret || secrets.includes(name));
    return withhold(ended, hasFields && isPrivate ? [...withheld, FIELDS] : withheld);
  }

  #header(entry: Entry, homes: Map<Input, Frame>): Header {
    const { program, options, replay } = this.run;
    const sources = { given: this.run.givenInputs(), env: options.env };
    const prompts = promptsOf(entry).filter((input) => givenValue(input, sources));
    const values = [
      ...prompts.map((input) => [input, givenValue(input, sources)?.value] as const),
      ...[...homes].map(([input, frame]) => [input, frame.scope.get(input.name)] as const),
    ].filter(([input]) => !input.secret && !this.#readsSecret([input.name]));
    return {
      type: 'run',
      version: JOURNAL_VERSION,
      scenario: program.name,
      entry: entry.name,
      began: replay?.header.began ?? new Date().toISOString(),
      machine: hostname(),
      folder: options.folder,
      program: fingerprint(program, entry, options),
      settings: settingsOf(options),
      inputs: Object.fromEntries(values.map(([{ name }, value]) => [name, store(value)])),
      given: [...homes.keys(), ...prompts].filter((input) => givenValue(input, sources)).map(({ name }) => name),
    };
  }

  #readsSecret(names: string[]): boolean {
    if (names.length === 0) return false;
    this.#isSecret ??= secretTest(this.run.program);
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

const placeOf = (site: number, { host, trail }: Frame): string => `${site} ${host?.name ?? ''} ${trail}`;
