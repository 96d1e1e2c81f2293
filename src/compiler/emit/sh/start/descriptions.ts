import type { Entry, Program, Step } from '../../../../program/index.ts';
import { canonicalName } from '../../../../program/name.ts';
import { takesInventory } from '../../../../program/site.ts';
import { topSteps } from '../../../../program/walk.ts';
import { renderHelp, renderList, renderListJson } from '../../../../usage/describe.ts';
import { packageVersion } from '../../../package.ts';
import type { Code } from '../expressions/code.ts';
import type { ScenarioPart } from '../scenario-part.ts';
import { quote } from '../words.ts';
import { flagsOf } from './command-line.ts';

const NAME_MARK = '<name of this file>';

/** The line of the step that `withMarks` puts in. The group is the entry point's function. */
const STEPS_IN_TEXT = /^ {2}1\. <steps of (\w+)>.*\n/m;
/** The `steps` of an entry point, with that step alone. */
const STEPS_IN_JSON = /\[\s*\{\s*"id": "1",\s*"label": "<steps of (\w+)>"[^}]*\}\s*\]/;

/** The texts of `--help`, `--version`, `--inventory-template` and `--list`. The steps in `--list` are filled in from the outline. */
export function defineDescriptions(entryFunctions: string[], script: ScenarioPart): void {
  const { program } = script;
  const marked = withMarks(program, entryFunctions);
  script.define('describe_scenario', '--help, --version and --list.', (code) => {
    const show = (pattern: string, ...words: string[]): void =>
      code.part(pattern, () => code.line(`printf %s ${words.join('')}`));
    const listText = (pattern: string, only?: string): void =>
      code.part(pattern, () => emitList(renderList(marked, only), STEPS_IN_TEXT, 'list_steps', code));
    const [before = '', ...after] = renderHelp(program, NAME_MARK, flagsOf(program)).split(NAME_MARK);
    show('help:*', quote(before), '"${0##*/}"', quote(after.join(NAME_MARK)));
    show('version:*', quote(`${program.name} (scc ${packageVersion()})\n`));
    if (program.site && takesInventory(program)) show('inventory-template:*', quote(program.site.template));
    code.part('list:json:*', () => emitList(renderListJson(marked), STEPS_IN_JSON, 'list_steps_as_json', code));
    for (const { name } of program.entries)
      if (name && program.entries.length > 1) listText(quote(`list:text:${canonicalName(name)}`), name);
    listText('*');
  });
}

/** The program with one step in place of each entry point's own, which marks where they go in a text. */
function withMarks(program: Program, entryFunctions: string[]): Program {
  const mark = (entry: Entry, index: number): Entry => {
    const [first] = topSteps(entry);
    if (!first) return entry;
    const label = `<steps of ${entryFunctions[index]}>`;
    const step: Step = { id: '1', label, at: first.at, body: { action: 'steps', steps: [] } };
    return {
      ...entry,
      body: { ...entry.body, steps: [step] },
      handlers: undefined,
      onFail: undefined,
      finally: undefined,
    };
  };
  return { ...program, entries: program.entries.map(mark) };
}

function emitList(text: string, mark: RegExp, lister: string, code: Code): void {
  for (const [index, piece] of text.split(mark).entries()) {
    const isMark = index % 2 === 1;
    if (isMark) code.run(lister, piece);
    else if (piece) code.run('printf %s', quote(piece));
  }
}
