import type { CommandLineStyle, Program } from '../../../../program/index.ts';
import { takesInventory } from '../../../../program/site.ts';
import {
  BUNDLE_FLAGS,
  FIXED_HOSTS,
  type Flag,
  flagsFor,
  RUN_FLAGS,
  SITE_FLAGS,
  siteFlagsOf,
  VAULT_FLAG,
} from '../../../../usage/flags.ts';
import type { Code } from '../expressions/code.ts';
import type { ScenarioPart } from '../scenario-part.ts';
import { packed, quote } from '../words.ts';

const REPORT_HELP = 'Write a report as JSON, from which scc report makes a page, or as JUnit for .xml';

const NO_VAULT = {
  message: 'a shell bundle cannot open Vault data, since openssl takes a key only as an argument',
  help: 'decrypt it first, or build with --target node',
};

const LEFT_OUT = ['resume', 'from', 'unfinished-hosts', VAULT_FLAG.name];

/** A shell bundle keeps no journal, opens no Vault, and writes no page. */
export const flagsOf = (program: Program): Flag[] =>
  flagsFor(program, [...RUN_FLAGS, ...siteFlagsOf(program), ...BUNDLE_FLAGS])
    .filter(({ name }) => !LEFT_OUT.includes(name))
    .map((flag) => (flag.name === 'report' ? { ...flag, help: REPORT_HELP } : flag));

const spellingsOf = ({ name, alias, short }: Flag): string =>
  [`--${name}`, alias && `--${alias}`, short && `-${short}`].filter(Boolean).join(' | ');

export function defineFlags(script: ScenarioPart): void {
  const { program } = script;
  const flags = flagsOf(program);
  script.define('find_flag', 'The options.', (code) => {
    for (const flag of flags) {
      const { name, value = '', choices } = flag;
      code.part(spellingsOf(flag), () => code.line(`_r=${name} _takes=${quote(choices?.join('|') ?? value)}`));
    }
    emitOtherStyle(program.commandLine ?? {}, code);
    if (!takesInventory(program)) emitRefusal(SITE_FLAGS, FIXED_HOSTS, code);
    emitRefusal([VAULT_FLAG], NO_VAULT, code);
    if (program.commandLine?.inputsAsFlags) code.part('--*', () => code.line('_translate=flag_as_input _takes=VALUE'));
    code.part('*', () => code.line(`unknown_flag "$1" ${flags.map(({ name }) => `--${name}`).join(' ')}`));
  });
  script.define('takes_bare_arguments', '', (code) => code.line(`${program.commandLine?.bareArguments ?? false}`));
}

/** Flags that other bundles take, with the reason that this one does not. */
function emitRefusal(flags: Flag[], { message, help }: { message: string; help: string }, code: Code): void {
  const pattern = flagsFor(code.script.program, flags).map(spellingsOf).join(' | ');
  if (pattern) code.part(pattern, () => code.line(`fail ${quote(message)} ${quote(help)}`));
}

/** Another tool's flags. Our own keep their meaning. */
function emitOtherStyle({ refused = {}, aliases = {}, inputFromEnv }: CommandLineStyle, code: Code): void {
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
}
