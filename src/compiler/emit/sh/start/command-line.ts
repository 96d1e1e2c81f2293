import type { CommandLineStyle } from '../../../../program/index.ts';
import { BUNDLE_FLAGS, type Flag, flagsFor, RUN_FLAGS } from '../../../../usage/flags.ts';
import type { Code } from '../expressions/code.ts';
import type { ScenarioPart } from '../scenario-part.ts';
import { packed, quote } from '../words.ts';

const REPORT_HELP = 'Write a report as JSON, from which scc report makes a page, or as JUnit for .xml';

/** A shell bundle keeps no journal, and writes no page. */
export const FLAGS: Flag[] = [...RUN_FLAGS, ...BUNDLE_FLAGS]
  .filter(({ name }) => !['resume', 'from', 'unfinished-hosts'].includes(name))
  .map((flag) => (flag.name === 'report' ? { ...flag, help: REPORT_HELP } : flag));

export function defineFlags(script: ScenarioPart): void {
  const { program } = script;
  const flags = flagsFor(program, FLAGS);
  script.define('find_flag', 'The options.', (code) => {
    for (const { name, alias, short, value = '', choices } of flags) {
      const spellings = [`--${name}`, alias && `--${alias}`, short && `-${short}`].filter(Boolean).join(' | ');
      code.part(spellings, () => code.line(`_r=${name} _takes=${quote(choices?.join('|') ?? value)}`));
    }
    emitOtherStyle(program.commandLine ?? {}, code);
    code.part('*', () => code.line(`unknown_flag "$1" ${flags.map(({ name }) => `--${name}`).join(' ')}`));
  });
  script.define('takes_bare_arguments', '', (code) => code.line(`${program.commandLine?.bareArguments ?? false}`));
}

/** Another tool's flags. Our own keep their meaning. */
function emitOtherStyle(
  { refused = {}, aliases = {}, inputFromEnv, inputsAsFlags }: CommandLineStyle,
  code: Code,
): void {
  const rows = new Map<string, string>();
  if (inputFromEnv) rows.set(inputFromEnv, '_translate=input_from_env _takes=NAME');
  for (const [flag, alias] of Object.entries(aliases)) {
    if (Array.isArray(alias)) rows.set(flag, `_translate=flag_alias _takes='' _alias=${quote(packed(alias))}`);
    else {
      const table = packed(Object.entries(alias).flatMap(([value, words]) => [value, `${packed(words)} `]));
      rows.set(
        flag,
        `_translate=flag_choice _takes=${quote(Object.keys(alias).join(', '))} _alias=${quote(`t${table}`)}`,
      );
    }
  }
  for (const [flag, wayRound] of Object.entries(refused))
    rows.set(flag, `fail '${flag} is not supported' ${quote(wayRound)}`);
  for (const [flag, command] of rows)
    code.part(quote(flag) + (flag.endsWith('.') ? '*' : ''), () => code.line(command));
  if (inputsAsFlags) code.part('--*', () => code.line('_translate=flag_as_input _takes=VALUE'));
}
