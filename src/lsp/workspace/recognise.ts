// An editor sends every TOML and YAML file, and most are other programs'. `scc check` need not ask, as it is told.
import { basename, dirname } from 'node:path';
import { Diagnostics } from '../../compiler/diagnostics/diagnostics.ts';
import { dialectsThatFit } from '../../compiler/dialects/index.ts';
import { isActionName } from '../../compiler/lower/actions/index.ts';
import { KEYS, PLAY_LISTS } from '../../compiler/playbook/read/keywords.ts';
import { loadScenario } from '../../compiler/resolve/load.ts';
import { SCENARIO } from '../../compiler/schema/forms.ts';
import { SCHEMA_FILE } from '../../compiler/schema/schema-line.ts';
import { tableAt } from '../../files/documents/build.ts';
import { entriesOf, type Node, scalarsIn, type TableNode } from '../../files/documents/node.ts';
import { formatByExtension } from '../../files/documents/parse.ts';
import { nearest } from '../../values/nearest.ts';
import { LARGEST_MEBIBYTES } from '../documents/saved-text.ts';
import { mendedDocument } from '../position/mend.ts';

/** A `dialect` is another tool's file, which is checked but has none of a scenario's keys. */
export type RootKind = 'scenario' | 'playbook' | 'dialect';

const TOP_KEYS = [...Object.keys(SCENARIO.properties ?? {}), 'execute'];
const STEP_KEYS = Object.keys(SCENARIO.definitions?.step?.properties ?? {});
/** A scenario may have one unknown key for this many known ones. */
const KNOWN_FOR_EACH_UNKNOWN = 2;

export const hasScenarioName = (path: string): boolean => /^scenario\.(?:toml|ya?ml)$/.test(basename(path));

/** What the file is, if it could be given to `scc check`. It may be half written. */
export async function recognise(path: string, text: string): Promise<RootKind | undefined> {
  const format = formatByExtension(path);
  if (!format) return undefined;
  const document = text.length > LARGEST_MEBIBYTES * 2 ** 20 ? undefined : mendedDocument(text, format)?.document;
  if (isListOfPlays(document)) return 'playbook';
  const table = tableAt(document);
  if (table && (await isOfDialect(path, table))) return 'dialect';
  const [firstLine = ''] = text.split('\n', 1);
  const isDeclared = hasScenarioName(path) || (firstLine.startsWith('#') && firstLine.includes(SCHEMA_FILE));
  return isDeclared || (table && looksLikeScenario(table)) ? 'scenario' : undefined;
}

export const isListOfPlays = (document: Node | undefined): boolean =>
  tablesIn(document).some(({ keys }) => {
    const names = [...keys.keys()];
    if (names.some((key) => /(?:^|\.)import_playbook$/.test(key))) return true;
    return (
      keys.has('hosts') && (PLAY_LISTS.some((key) => keys.has(key)) || names.every((key) => KEYS.play.includes(key)))
    );
  });

const tablesIn = (list: Node | undefined): TableNode[] =>
  list?.kind === 'list' ? list.items.filter((item) => item.kind === 'table') : [];

/** A dialect goes by one or two keys, which Bitbucket's `pipelines` has as well. So the rest must fit too. */
async function isOfDialect(path: string, table: TableNode): Promise<boolean> {
  const dialects = dialectsThatFit(table);
  if (dialects.length === 0) return false;
  if (dialects.some(({ defaultFiles }) => defaultFiles?.includes(basename(path)))) return true;
  return (await loadScenario(path, { cwd: dirname(path), isOffline: true }, new Diagnostics())) !== undefined;
}

function looksLikeScenario(table: TableNode): boolean {
  const steps = tablesIn((tableAt(table, 'execute') ?? table).fields.steps);
  const meant = ({ keys }: TableNode, known: string[]): (string | undefined)[] =>
    [...keys.keys()]
      .filter((key) => !key.startsWith('x-'))
      .map((key) => (known.includes(key) ? key : nearest(key, known)));
  const stepKeys = steps.flatMap((step) => meant(step, STEP_KEYS));
  const keys = [...meant(table, TOP_KEYS), ...stepKeys];
  const unknown = keys.filter((key) => key === undefined).length;
  if (unknown === 0 && keys.includes('steps')) return true;
  const hasSign = hasOwnSection(table) || stepKeys.some((key) => key !== undefined && isActionName(key));
  return hasSign && unknown * KNOWN_FOR_EACH_UNKNOWN <= keys.length - unknown;
}

function hasOwnSection(table: TableNode): boolean {
  const tasks = entriesOf(tableAt(table, 'tasks'));
  const isGroupOfTasks = ({ key, node }: (typeof tasks)[number]): boolean =>
    isActionName(key) && entriesOf(tableAt(node)).every((task) => task.node.kind === 'table');
  return (
    tasks.some(isGroupOfTasks) ||
    scalarsIn(table.fields.parent).some(({ text }) => formatByExtension(text)) ||
    [['sequences'], ['variables', 'required'], ['variables', 'defined']].some((keys) => tableAt(table, ...keys))
  );
}
