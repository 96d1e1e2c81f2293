import { resolve } from 'node:path';
import { viewNeedsInventory } from '../../../compiler/diagnostics/catalogue/site.ts';
import type { Diagnostic } from '../../../compiler/diagnostics/diagnostics.ts';
import { NOWHERE } from '../../../compiler/diagnostics/nowhere.ts';
import type { Composition } from '../../../compiler/dialects/dialect.ts';
import { compileToRun } from '../../../compiler/interpretable.ts';
import type { PlaybookFiles } from '../../../compiler/playbook/payload/collect.ts';
import type { ScenarioNode } from '../../../compiler/schema/nodes.ts';
import type { Program } from '../../../program/index.ts';
import { takesInventory } from '../../../program/site.ts';
import type { RunArguments } from '../../../runtime/cli/arguments.ts';
import type { GivenInput } from '../../../values/given-input.ts';
import type { Vault } from '../../../vault/vault.ts';
import { FormVault } from './form-vault.ts';
import { inventoryOf } from './inventory.ts';
import type { InventorySummary } from './inventory-summary.ts';

export interface ScenarioChoice {
  file: string;
  environment?: string;
  entry?: string;
  /** The file's format, if its shape does not tell. */
  from?: string;
  composition?: Composition;
  /** From the command line. */
  inputs?: GivenInput[];
  /** What `-i` named, or the form. */
  inventories?: string[];
  /** The command line's passwords. */
  vault?: Vault;
  /** Those typed in the form. Each is tried. */
  vaultPasswords?: string[];
  /** The command line's, which a playbook's form shows. */
  flags?: RunArguments['flags'];
}

export interface OpenedScenario {
  /** Absolute. */
  file: string;
  folder: string;
  environment?: string;
  /** Those that the file offers, known even when it has errors. */
  environments: string[];
  diagnostics: Diagnostic[];
  /** What runs. Absent when there are errors. */
  program?: Program;
  /** The same program with its places and its marks on secrets, and the merged file. */
  checked?: Program;
  document?: ScenarioNode;
  /** The command line's inputs that are left for the run. */
  inputs: GivenInput[];
  inventory: InventorySummary;
  /** For the run. */
  vault: FormVault;
  flags?: RunArguments['flags'];
  playbookFiles?: PlaybookFiles;
}

export async function openScenario({
  file,
  environment,
  entry,
  from,
  composition,
  inputs,
  inventories = [],
  vault: givenVault,
  vaultPasswords,
  flags,
}: ScenarioChoice): Promise<OpenedScenario> {
  const vault = new FormVault(givenVault, vaultPasswords);
  const compiled = await compileToRun(file, {
    env: environment,
    entry,
    from,
    composition,
    runInputs: inputs,
    inventories,
    vault,
  });
  const { folder, loaded, diagnostics, runInputs } = compiled;
  const inventory = await inventoryOf({ ...compiled, program: compiled.checked }, inventories, vault);
  // A playbook may be for this machine alone.
  const lacksHosts = compiled.program && !compiled.program.playbook && takesInventory(compiled.program);
  if (lacksHosts) diagnostics.report(viewNeedsInventory(), loaded?.document.keys.get('site') ?? NOWHERE);
  const { program, checked } = diagnostics.hasErrors ? {} : compiled;
  return {
    file: resolve(file),
    folder,
    environment,
    environments: loaded?.environments ?? [],
    diagnostics: diagnostics.list(),
    program,
    checked,
    document: loaded?.document,
    inputs: runInputs,
    inventory,
    vault,
    flags,
    playbookFiles: compiled.playbookFiles,
  };
}
