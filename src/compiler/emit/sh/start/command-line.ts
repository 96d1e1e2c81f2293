import { renderHelp, renderList, renderListJson } from '../../../../runtime/cli/describe.ts';
import { BUNDLE_FLAGS, type Flag, RUN_FLAGS } from '../../../../runtime/cli/flags.ts';
import { canonicalName } from '../../../../runtime/program/name.ts';
import { packageVersion } from '../../../package.ts';
import type { ScenarioPart } from '../scenario-part.ts';
import { quote } from '../words.ts';

/** A shell bundle keeps no journal. */
const FLAGS: Flag[] = [...RUN_FLAGS, ...BUNDLE_FLAGS].filter(({ name }) => name !== 'resume' && name !== 'from');

const NAME_MARK = '<name of this file>';

/** The options, and the texts of `--help`, `--version` and `--list`. */
export function defineCommandLine(script: ScenarioPart): void {
  const { program } = script;
  script.define('find_flag', 'The options.', (code) => {
    for (const { name, alias, short, value = '', choices } of FLAGS) {
      const spellings = [`--${name}`, alias && `--${alias}`, short && `-${short}`].filter(Boolean).join(' | ');
      code.part(spellings, () => code.line(`_r=${name} _takes=${quote(choices?.join('|') ?? value)}`));
    }
    code.part('*', () => code.line(`unknown_flag "$1" ${FLAGS.map(({ name }) => `--${name}`).join(' ')}`));
  });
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
