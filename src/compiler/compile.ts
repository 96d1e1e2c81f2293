import { dirname, resolve } from 'node:path';
import type { Node } from '../files/documents/node.ts';
import { factsReadIn } from '../program/facts-read.ts';
import type { Program } from '../program/index.ts';
import { canonicalName } from '../program/name.ts';
import { inputsOf } from '../program/walk.ts';
import { UsageError } from '../values/errors.ts';
import type { GivenInput } from '../values/given-input.ts';
import { nearest } from '../values/nearest.ts';
import type { Vault } from '../vault/vault.ts';
import { warnOfExposedSecrets } from './check/exposed-secrets.ts';
import { analyseFlow } from './check/flow/index.ts';
import { checkReversals } from './check/reversals.ts';
import { adjustToScenarioRs } from './check/scenario-rs.ts';
import { checkSiteDefaults } from './check/site-defaults.ts';
import { keepBooleanSpellings } from './check/spellings.ts';
import { Diagnostics } from './diagnostics/diagnostics.ts';
import type { DialectChoice } from './dialects/to-native.ts';
import { checkTypes } from './expressions/check.ts';
import { lower } from './lower/index.ts';
import { untilFatal } from './past-limit.ts';
import { markNeededPrograms } from './payload/programs.ts';
import { markReadySources } from './payload/ready.ts';
import { markInventorySecrets } from './payload/secrets/inventory.ts';
import type { PlaybookFiles } from './playbook/payload/collect.ts';
import { isPlaybook } from './playbook/recognise.ts';
import { type LoadedScenario, loadScenario } from './resolve/load.ts';
import type { ScenarioNode } from './schema/nodes.ts';

export interface CompileOptions extends DialectChoice {
  cwd?: string;
  /** The environment to lay over the file. */
  env?: string;
  /** Each replaces a defined variable, or becomes an input's default. */
  vars?: GivenInput[];
  /** The inputs of a run that follows at once. Those that name a defined variable replace it. */
  runInputs?: GivenInput[];
  /** As `-i`. They take the place of the scenario's `inventory`, or fill its `site`. */
  inventories?: string[];
  /** Opens what is encrypted in an inventory. */
  vault?: Vault;
  /** A `site` is not filled now, since the run will read the inventories. */
  leavesSiteToRun?: boolean;
}

export interface Compilation {
  /** Absent when there are errors. */
  program?: Program;
  /** The scenario's folder. */
  folder: string;
  diagnostics: Diagnostics;
  /** Those of `runInputs` that are left for the run. */
  runInputs: GivenInput[];
  /** Absent when the file cannot be parsed. */
  loaded?: LoadedScenario;
  /** For a playbook: what its bundle is to carry. */
  playbookFiles?: PlaybookFiles;
}

/** Reads a scenario and all that it inherits, and proves what can be proved. Every phase goes on after an error. */
export async function compile(file: string, options: CompileOptions = {}): Promise<Compilation> {
  const {
    cwd = process.cwd(),
    env,
    from,
    entry,
    runsInPlace,
    isOffline,
    composition,
    runInputs = [],
    inventories = [],
    vault,
  } = options;
  const diagnostics = new Diagnostics();
  if (isPlaybook(resolve(cwd, file), from)) return compileAsPlaybook(resolve(cwd, file), options, diagnostics);
  const loaded = await loadScenario(
    file,
    { cwd, env, from, entry, runsInPlace, isOffline, composition, inventories, vault },
    diagnostics,
  );
  return loaded ? compileLoaded(loaded, options, diagnostics) : { folder: cwd, diagnostics, runInputs };
}

async function compileAsPlaybook(
  path: string,
  options: CompileOptions,
  diagnostics: Diagnostics,
): Promise<Compilation> {
  const { cwd = process.cwd(), runsInPlace = false, vars = [], runInputs = [], inventories = [], vault } = options;
  if (options.env !== undefined) throw new UsageError('a playbook has no environments', 'give it another inventory');
  if (vars.length > 0) throw new UsageError('a playbook takes its variables when it runs', 'give them there, with -e');
  if (options.composition)
    throw new UsageError("only sflow's files are merged", 'join playbooks with `import_playbook`');
  const { compilePlaybook } = await import('./playbook/index.ts');
  const compiled = await compilePlaybook(path, { cwd, runsInPlace, inventories, vault }, diagnostics);
  return { ...compiled, folder: dirname(path), diagnostics, runInputs };
}

export async function compileLoaded(
  loaded: LoadedScenario,
  options: CompileOptions,
  diagnostics: Diagnostics,
): Promise<Compilation> {
  const { cwd = process.cwd(), env, vars = [], runInputs = [], inventories = [], vault } = options;
  const { document, folder, name, incomplete, inventory, namespaces } = loaded;
  const isDefined = definedTest(document);
  rejectVaultOverrides(runInputs.filter(isDefined));
  const overrides = new Map(
    [...vars, ...runInputs.filter(isDefined)].map(({ name, value }) => [canonicalName(name), value]),
  );
  const lowered = lower(
    document,
    { name, folder, cwd, environment: env, incomplete, namespaces, overrides, emptyGroups: inventory?.emptyGroups },
    diagnostics,
  );
  const { program, sites } = lowered;
  program.commandLine = loaded.commandLine;
  const complete = (): boolean => {
    const reads = analyseFlow(program, lowered, diagnostics);
    checkTypes(sites, reads, diagnostics);
    checkReversals(program, diagnostics);

    if (!diagnostics.hasErrors) checkSiteDefaults(program, diagnostics);
    if (diagnostics.hasErrors) return false;
    rejectStrayVars(vars, program);
    if (loaded.isOlderScenarioRs) adjustToScenarioRs(program, document as Node, diagnostics);
    keepBooleanSpellings(program, sites, reads);
    const facts = factsReadIn([program.entries, program.requires]);
    if (facts.length > 0) program.facts = facts;
    markReadySources(program);
    markNeededPrograms(program);
    if (inventory) markInventorySecrets(program, inventory);
    warnOfExposedSecrets(program, diagnostics);
    return true;
  };
  if (lowered.isTooLarge || !(await untilFatal(diagnostics, complete)))
    return { folder, diagnostics, runInputs, loaded };
  const { site } = program;
  const filled =
    site && inventories.length > 0 && !options.leavesSiteToRun
      ? await (await import('./fill-site.ts')).fillSiteNow(
          program,
          inventories,
          { cwd, env: process.env, folder, site, vault },
          diagnostics,
        )
      : program;
  return { program: filled, folder, diagnostics, loaded, runInputs: runInputs.filter((given) => !isDefined(given)) };
}

function definedTest({ fields }: ScenarioNode): (given: GivenInput) => boolean {
  const defined = new Set([...(fields.variables?.fields.defined?.keys.keys() ?? [])].map(canonicalName));
  return ({ name }) => defined.has(canonicalName(name));
}

/** A defined variable is written into commands as code, where nothing could keep it secret. */
function rejectVaultOverrides(overrides: GivenInput[]): void {
  const secret = overrides.find(({ secrets }) => secrets);
  if (!secret) return;
  throw new UsageError(
    `${secret.name} (from ${secret.origin}) is a defined variable, which cannot take a value from a Vault`,
    'move it to [variables.required], with its value as the default',
  );
}

function rejectStrayVars(vars: GivenInput[], { inputs, variables, entries }: Program): void {
  const entryInputs = entries.flatMap(inputsOf);
  const names = [...inputs, ...variables, ...entryInputs].map(({ name }) => name);
  const stray = vars.find(({ name }) => !names.includes(canonicalName(name)));
  if (!stray) return;
  const near = nearest(stray.name, names);
  throw new UsageError(
    `there is no variable named ${stray.name} (from ${stray.origin})`,
    near && `did you mean ${near}?`,
  );
}
