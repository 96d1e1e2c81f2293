import { existsSync } from 'node:fs';
import { parse, relative, resolve } from 'node:path';
import type { Entry, Program } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import type { RunArguments } from '../../../runtime/cli/arguments.ts';
import { chooseEntry } from '../../../runtime/engine/start/entry.ts';
import { UsageError } from '../../../values/errors.ts';
import { formFields } from '../../model/form/form.ts';
import { rehearse } from '../../model/form/rehearsal.ts';
import { formRunOptions, type ViewRequest } from '../../model/form/request.ts';
import { offeredKinds } from '../../model/launch/run-wish.ts';
import { type OpenedScenario, openScenario, type ScenarioChoice } from '../../model/scenario/scenario.ts';
import { subjectOf } from '../../model/scenario/subject.ts';
import type { ApiFault, Choice, Filled, ScenarioView, Start } from '../api.ts';
import type { FilledScenario } from './filled-scenario.ts';
import type { PageMemory } from './memory.ts';
import { revisionOf } from './revision.ts';
import { storable } from './storable.ts';
import { definitionsOf, outlineOf } from './views/outline.ts';
import { problemsOf } from './views/problems.ts';

const SHOWN_FLAGS = [
  'dry-run',
  'check',
  'preflight',
  'no-preflight',
  'history',
  'undo',
  'local',
  'limit',
  'only',
  'skip',
  'resume',
  'from',
  'accept-new-host-keys',
];

/** The scenarios that the page opens, as the command line and the memory bear on them. */
export class Workspace {
  #opened: { key: string; scenario: Promise<OpenedScenario> } | undefined;
  /** What a reloaded page goes back to. The memory's latest may be another process's. */
  #lastShown: Choice | undefined;
  /** By the scenario's absolute path. */
  readonly #vaultPasswords = new Map<string, string[]>();

  constructor(
    private readonly request: ViewRequest,
    private readonly memory: PageMemory,
  ) {}

  get flags(): RunArguments['flags'] {
    return this.request.parsed.flags;
  }

  start(running: Choice | undefined): Omit<Start, 'targets'> {
    const { choice, parsed } = this.request;
    const recent = this.memory.recent().filter(({ file }) => existsSync(file));
    const { file, environment, entry } = choice;
    const named = file === undefined ? undefined : { file: resolve(file), environment, entry };
    const [latest] = recent;
    const last = latest && {
      ...latest,
      environment: environment ?? latest.environment,
      inventories: choice.inventories ?? latest.inventories,
    };
    return {
      cwd: process.cwd(),
      environment,
      choice: running ?? this.#lastShown ?? named ?? last,
      recent,
      flags: SHOWN_FLAGS.flatMap((name) => (parsed.flags[name] ? `--${name} ${parsed.flags[name]}`.trim() : [])),
    };
  }

  /** It is kept until the process ends, unless it proves wrong. */
  addVaultPassword(file: string, password: string): void {
    const earlier = this.#vaultPasswords.get(resolve(file)) ?? [];
    this.#vaultPasswords.set(resolve(file), [...new Set([...earlier, password])]);
    this.#opened = undefined;
  }

  /** Inputs and a format that were given for a named file are for that file alone. */
  withFlags(choice: Choice): ScenarioChoice {
    const { inputs, from, composition, inventories, vault, flags } = this.request.choice;
    return {
      ...choice,
      ...(this.#takesFlags(choice) && { inputs, from, composition }),
      entry: choice.entry || undefined,
      inventories: choice.inventories?.map(fromCwd) ?? inventories,
      vault,
      flags,
      vaultPasswords: this.#vaultPasswords.get(resolve(choice.file)),
    };
  }

  /** `-i` holds for every file. `--env` is for the file that was named or, with none, for those that offer it. */
  async withCommandLine(picked: Choice): Promise<Choice> {
    const { environment, inventories = picked.inventories } = this.request.choice;
    const wanted = { ...picked, inventories };
    const offers = async (name: string): Promise<boolean> =>
      (await this.#open(wanted, 'afresh')).environments.includes(name);
    const isMeant = environment !== undefined && this.#takesFlags(wanted) && (await offers(environment));
    return isMeant ? { ...wanted, environment } : wanted;
  }

  /** An entry point that the file lacks is refused, unless the caller `wantsEntryFault`. */
  async view(wanted: Choice, wantsEntryFault = false): Promise<ScenarioView> {
    const scenario = await this.#open(wanted, 'afresh');
    const { file, environments, inventory, checked: program } = scenario;
    // Kept, a wrong guess would bar a scenario that can run without its encrypted data.
    if (inventory.vault === 'wrong') this.#vaultPasswords.set(file, scenario.vault.proven);
    const { entry, entryFault } = program ? findEntry(program, wanted.entry) : {};
    if (entryFault && !wantsEntryFault) throw new UsageError(entryFault.message, entryFault.help);
    const choice = this.#choiceOf(scenario, entry ? entry.name : wanted.entry || undefined);
    const fields = entry ? formFields(scenario, entry) : [];
    const isWorthKeeping = existsSync(file) && !entryFault;
    const kept = isWorthKeeping ? this.memory.keep(choice, (old) => (entry ? storable(fields, old) : old)) : {};
    if (existsSync(file)) this.#lastShown = choice;
    return {
      choice,
      environments,
      name: program?.name ?? parse(file).name,
      description: program?.description,
      entries: program?.entries.map(({ name, description }) => ({ name, description })) ?? [],
      problems: problemsOf(scenario.diagnostics, scenario.document),
      kinds: offeredKinds(program, this.request.parsed.flags),
      isPlaybook: scenario.inventory.kind === 'playbook',
      inventory,
      revision: revisionOf(scenario),
      entryFault,
      runnable: entry && {
        fields,
        // What the command line gives today wins over what was typed another day.
        remembered: storable(
          fields.filter(({ fallback }) => !fallback?.startsWith('from ')),
          kept,
        ),
        steps: outlineOf(scenario, entry),
        definitions: definitionsOf(scenario),
      },
    };
  }

  async prepare({ values, revision, ...wanted }: Filled, read: 'afresh' | 'as last read'): Promise<FilledScenario> {
    const scenario = await this.#open(wanted, read);
    const { program, diagnostics } = scenario;
    if (!program) {
      const first = problemsOf(diagnostics, scenario.document).find(({ severity }) => severity === 'error');
      throw new UsageError(`the scenario has errors, the first at ${first?.place}: ${first?.message}`, first?.help);
    }
    if (revision !== undefined && revision !== revisionOf(scenario))
      throw new UsageError(
        'the files have changed since the page read them, so nothing was run',
        'the page now shows them as they are: look, and try again',
      );
    const entry = chooseEntry(program, wanted.entry || undefined);
    const choice = this.#choiceOf(scenario, entry.name);
    const fields = formFields(scenario, entry);
    const stray = Object.keys(values).find((name) => !fields.some((field) => field.name === name));
    if (stray) throw new UsageError(`there is no input named ${stray}`, 'reload the page if the scenario has changed');
    this.memory.keep(choice, (kept) => storable(fields, { ...kept, ...values }));
    const options = {
      ...(await formRunOptions(this.request, scenario, program, { fields, values })),
      entry: entry.name,
    };
    const rehearsal = await rehearse(program, entry, options);
    // What the inspector hides must not come back in the log.
    options.secrets.push(...rehearsal.secrets);
    return { choice, scenario, program, fields, options, rehearsal, given: this.withFlags(wanted).inputs ?? [] };
  }

  #takesFlags({ file }: Choice): boolean {
    return resolve(this.request.choice.file ?? file) === resolve(file);
  }

  /** An empty list of inventories is kept only where it turns down the command line's. */
  #choiceOf(scenario: OpenedScenario, entry: string | undefined): Choice {
    const subject = subjectOf(scenario, entry);
    const isChosen = scenario.inventory.given.length > 0 || this.request.choice.inventories;
    return isChosen ? subject : { ...subject, inventories: undefined };
  }

  #open(choice: Choice, read: 'afresh' | 'as last read'): Promise<OpenedScenario> {
    const key = JSON.stringify([choice.file, choice.environment, choice.entry || undefined, choice.inventories]);
    if (read === 'afresh' || this.#opened?.key !== key)
      this.#opened = { key, scenario: openScenario(this.withFlags(choice)) };
    return this.#opened.scenario;
  }
}

/** With none named, the file's own steps, or else its first entry point. One that has gone never turns into another. */
function findEntry(program: Program, wanted: string | undefined): { entry?: Entry; entryFault?: ApiFault } {
  const { entries } = program;
  const found = entries.find(({ name }) => canonicalName(name ?? '') === canonicalName(wanted ?? ''));
  if (found || wanted === undefined) return { entry: found ?? entries[0] };
  try {
    return { entry: chooseEntry(program, wanted || undefined) };
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return { entryFault: { message: error.message, help: error.help } };
  }
}

/** Messages name an inventory as it was given, and the operator knows it by its short path. */
const fromCwd = (path: string): string => (path.startsWith(`${process.cwd()}/`) ? relative('', path) : path);
