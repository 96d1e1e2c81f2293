import type { Payload } from '../../../files/payload.ts';
import type { Program } from '../../../program/index.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { link, readTemplates } from './link.ts';
import { ScenarioPart } from './scenario-part.ts';
import { emitSetup } from './setup.ts';
import { defineDescriptions, defineFlags } from './start/command-line.ts';
import { defineScenario } from './start/definitions.ts';
import { defineEntries } from './start/entry.ts';
import { quote } from './words.ts';

/** Code is kept in quotes, `A && B || C` passes a failure on, and functions and variables are reached by their names. */
const SHELLCHECK = '# shellcheck disable=SC1003,SC2015,SC2016,SC2030,SC2031,SC2034,SC2119,SC2120,SC2154,SC2317,SC3043';

/** The scenario's own functions, then the runtime that they use. Nothing runs until `scc_main` is called. */
export function emitScript(program: Program, payload: Payload, diagnostics: Diagnostics): string {
  const templates = readTemplates();
  const taken = new Set(templates.flatMap(({ definitions }) => definitions.map(({ name }) => name)));
  const script = new ScenarioPart(program, payload, diagnostics, taken);
  defineEntries(script);
  defineScenario(script);
  script.define('set_up', 'How hosts and files are reached.', (code) => {
    code.line(`_scenario=${quote(program.name)}`);
    emitSetup(code);
  });
  defineFlags(script);
  const { runtime, programs } = link(templates, `${script.withoutHeadings()} scc_main require_programs`);
  // After linking, since a word in a help text must bring in no function.
  defineDescriptions(script);
  script.define('check_programs', '', (code) => code.line(`require_programs ${programs.map(quote).join(' ')}`));
  return `${SHELLCHECK}\n{\n\n${script}\n# The runtime.\n\n${runtime}\n}\n`;
}
