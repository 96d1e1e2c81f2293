import type { CommandLineStyle } from '../../../../program/index.ts';
import { canonicalName } from '../../../../program/name.ts';
import { renderHelp, renderList, renderListJson } from '../../../../usage/describe.ts';
import { BUNDLE_FLAGS, type Flag, RUN_FLAGS } from '../../../../usage/flags.ts';
import { packageVersion } from '../../../package.ts';
import type { Code } from '../code.ts';
import type { ScenarioPart } from '../scenario-part.ts';
import { packed, quote } from '../words.ts';

/** A shell bundle keeps no journal. */
const FLAGS: Flag[] = [...RUN_FLAGS, ...BUNDLE_FLAGS].filter(({ name }) => name !== 'resume' && name !== 'from');

const NAME_MARK = '<name of this file>';

export function defineFlags(script: ScenarioPart): void {
  const { program } = script;
  script.define('find_flag', 'The options.', (code) => {
    for (const { name, alias, short, value = '', choices } of FLAGS) {
      const spellings = [`--${name}`, alias && `--${alias}`, short && `-${short}`].filter(Boolean).join(' | ');
      code.part(spellings, () => code.line(`_r=${name} _takes=${quote(choices?.join('|') ?? value)}`));
    }
    emitOtherStyle(program.commandLine ?? {}, code);
    code.part('*', () => code.line(`unknown_flag "$1" ${FLAGS.map(({ name }) => `--${name}`).join(' ')}`));
  });
  script.define('takes_bare_arguments', '', (code) => code.line(`${program.commandLine?.bareArguments ?? false}`));
}

/** The texts of `--help`, `--version` and `--list`. */
export function defineDescriptions(script: ScenarioPart): void {
  const { program } = script;
  script.define('describe_scenario', '--help, --version and --list.', (code) => {
    const show = (pattern: string, ...words: string[]): void =>
      code.part(pattern, () => code.line(`printf %s ${words.join('')}`));
    const [before = '', ...after] = renderHelp(program, NAME_MARK, FLAGS).split(NAME_MARK);
    show('help:*', quote(before), '"${0##*/}"', quote(after.join(NAME_MARK)));
    show('version:*', quote(`${program.name} (scc ${packageVersion()})\n`));
    show('list:json:*', quote(renderListJson(program)));
    for (const { name } of program.entries)
      if (name && program.entries.length > 1)
        show(quote(`list:text:${canonicalName(name)}`), quote(renderList(program, name)));
    show('*', quote(renderList(program)));
  });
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
