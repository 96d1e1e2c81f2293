import type { StoredPayload } from '../../../files/payload.ts';
import type { Program } from '../../../program/index.ts';
import { takesInventory } from '../../../program/site.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { link, readTemplates } from './link.ts';
import { mayHaveManyNames, reserveNames } from './reserve-names.ts';
import { ScenarioPart } from './scenario-part.ts';
import { emitSetup } from './setup.ts';
import { defineFlags } from './start/command-line.ts';
import { defineScenario } from './start/definitions.ts';
import { defineDescriptions } from './start/descriptions.ts';
import { defineEntries } from './start/entry.ts';
import { defineOutline } from './start/outline.ts';
import { defineSiteContract } from './start/site-contract.ts';
import { defineProcedure, shareForShell } from './steps/procedure.ts';
import { quote } from './words.ts';

/**
 * ShellCheck would warn of three things that the runtime does on purpose: it keeps code in single quotes, passes a
 * failure on with `A && B || C`, and reaches functions and variables through names that it builds.
 */
const SHELLCHECK = '# shellcheck disable=SC1003,SC2015,SC2016,SC2030,SC2031,SC2034,SC2119,SC2120,SC2154,SC2317,SC3043';

/** The functions of the runtime that are called by code which is written after linking. */
const CALLED_LATER = 'scc_main require_programs list_steps list_steps_as_json';

/** The scenario's own functions, then the runtime that they use. Nothing runs until `scc_main` is called. */
export function emitScript(program: Program, payload: StoredPayload, diagnostics: Diagnostics): string {
  const templates = readTemplates();
  const taken = new Set(templates.flatMap(({ definitions }) => definitions.map(({ name }) => name)));
  const script = new ScenarioPart(program, payload, diagnostics, taken);
  const stored = shareForShell(script);
  const entryFunctions = defineEntries(stored, script);
  for (const procedure of stored.procedures ?? []) defineProcedure(procedure, script);
  defineScenario(script);
  if (takesInventory(program)) defineSiteContract(script);
  script.define('set_up', 'How hosts and files are reached.', (code) => {
    code.line(`_scenario=${quote(program.name)}`);
    if (program.product)
      code.line(`_product_name=${quote(program.product.name)} _product_version=${quote(program.product.version)}`);
    emitSetup(code);
  });
  defineFlags(script);
  const { runtime, programs } = link(templates, `${script.withoutHeadings()} ${CALLED_LATER}`);
  // After linking, since a word in a help text or a label must bring in no function.
  defineDescriptions(entryFunctions, script);
  defineOutline(stored, entryFunctions, script);
  script.define('check_programs', '', (code) => code.line(`require_programs ${programs.map(quote).join(' ')}`));
  const scenario = `${script}`;
  const reserved = mayHaveManyNames(program, scenario) ? reserveNames(runtime, taken) : '';
  return `${SHELLCHECK}\n{\n\n${reserved}${scenario}\n# The runtime.\n\n${runtime}\n}\n`;
}
