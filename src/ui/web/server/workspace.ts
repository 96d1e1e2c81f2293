import { existsSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import type { Entry, Program } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { chooseEntry } from '../../../runtime/engine/start/entry.ts';
import { UsageError } from '../../../values/errors.ts';
import { type FormValues, type InputField, problemWith } from '../../model/field.ts';
import { formFields } from '../../model/form.ts';
import { formRunOptions, type ViewRequest } from '../../model/request.ts';
import { offeredKinds } from '../../model/run-wish.ts';
import { type OpenedScenario, openScenario, type ScenarioChoice } from '../../model/scenario.ts';
import type { Choice, Filled, ScenarioView, Start } from '../api.ts';
import type { FilledScenario } from './filled-scenario.ts';
import type { PageMemory } from './memory.ts';
import { rehearse } from './rehearsal.ts';
import { definitionsOf, outlineOf } from './views/outline.ts';
import { problemsOf } from './views/problems.ts';

const SHOWN_FLAGS = [
  'inventory',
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

  constructor(
    private readonly request: ViewRequest,
    private readonly memory: PageMemory,
  ) {}

  start(running: Choice | undefined): Omit<Start, 'targets'> {
    const { choice, parsed } = this.request;
    const recent = this.memory.recent().filter(({ file }) => existsSync(file));
    const { file, environment, entry } = choice;
    const named = file === undefined ? undefined : { file: resolve(file), environment, entry };
    const last = recent[0] && { ...recent[0], environment: environment ?? recent[0].environment };
    return {
      cwd: process.cwd(),
      environment,
      choice: running ?? (this.#opened && recent[0]) ?? named ?? last,
      recent,
      flags: SHOWN_FLAGS.flatMap((name) => (parsed.flags[name] ? `--${name} ${parsed.flags[name]}`.trim() : [])),
    };
  }

  /** Inputs and a format that were given for a named file are for that file alone. */
  withFlags(choice: Choice): ScenarioChoice {
    const { file = choice.file, inputs, from, composition, inventories, vault, flags } = this.request.choice;
    return resolve(file) === resolve(choice.file)
      ? { ...choice, inputs, from, composition, inventories, vault, flags }
      : { ...choice, inventories, vault, flags };
  }

  async view(wanted: Choice): Promise<ScenarioView> {
    const scenario = await this.#open(wanted, 'afresh');
    const { file, environment, environments, checked: program } = scenario;
    const entry = program && entryOf(program, wanted.entry);
    const choice = { file, environment, entry: entry ? entry.name : wanted.entry };
    const fields = entry ? formFields(scenario, entry) : [];
    if (existsSync(file)) this.memory.keep(choice);
    return {
      choice,
      environments,
      name: program?.name ?? parse(file).name,
      description: program?.description,
      entries: program?.entries.map(({ name, description }) => ({ name, description })) ?? [],
      problems: problemsOf(scenario.diagnostics, scenario.document),
      kinds: offeredKinds(program, this.request.parsed.flags),
      isPlaybook: scenario.inventory.kind === 'playbook',
      runnable: entry && {
        fields,
        // What the command line gives today wins over what was typed another day.
        remembered: storable(
          fields.filter(({ fallback }) => !fallback?.startsWith('from ')),
          this.memory.valuesOf(choice),
        ),
        steps: outlineOf(scenario, entry),
        definitions: definitionsOf(scenario),
      },
    };
  }

  async prepare({ values, ...wanted }: Filled, read: 'afresh' | 'as last read'): Promise<FilledScenario> {
    const scenario = await this.#open(wanted, read);
    const { program, diagnostics, file } = scenario;
    if (!program) {
      const first = problemsOf(diagnostics, scenario.document).find(({ severity }) => severity === 'error');
      throw new UsageError(`the scenario has errors, the first at ${first?.place}: ${first?.message}`, first?.help);
    }
    const entry = chooseEntry(program, wanted.entry);
    const choice = { ...wanted, file, entry: entry.name };
    const fields = formFields(scenario, entry);
    const stray = Object.keys(values).find((name) => !fields.some((field) => field.name === name));
    if (stray) throw new UsageError(`there is no input named ${stray}`, 'reload the page if the scenario has changed');
    this.memory.keep(choice, storable(fields, values));
    const options = {
      ...(await formRunOptions(this.request, scenario, program, { fields, values })),
      entry: entry.name,
    };
    const rehearsal = await rehearse(program, entry, options);
    // What the inspector hides must not come back in the log.
    options.secrets.push(...rehearsal.secrets);
    return { choice, scenario, program, options, rehearsal, given: this.withFlags(wanted).inputs ?? [] };
  }

  #open(choice: Choice, read: 'afresh' | 'as last read'): Promise<OpenedScenario> {
    const key = JSON.stringify([choice.file, choice.environment, choice.entry]);
    if (read === 'afresh' || this.#opened?.key !== key)
      this.#opened = { key, scenario: openScenario(this.withFlags(choice)) };
    return this.#opened.scenario;
  }
}

/** With none named, the file's own steps, or else its first entry point. */
function entryOf(program: Program, wanted: string | undefined): Entry | undefined {
  const { entries } = program;
  const found = entries.find(({ name }) => canonicalName(name ?? '') === canonicalName(wanted ?? ''));
  return found ?? (wanted === undefined ? entries[0] : chooseEntry(program, wanted));
}

const storable = (fields: InputField[], values: FormValues): FormValues =>
  Object.fromEntries(
    Object.entries(values).filter(([name, text = '']) => {
      const field = fields.find((each) => each.name === name);
      return (
        field &&
        !field.secret &&
        !field.isNeverStored &&
        !field.readOnly &&
        ![field.initial, ''].includes(text) &&
        !problemWith(field, text)
      );
    }),
  );
