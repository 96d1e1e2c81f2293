// What has no translation is left to Jinja itself, which a Node bundle then carries. A translation comes first, since
// it lets the compiler see inside, keeps values out of shell code, and often runs in a shell bundle.
import type { ScalarNode } from '../../../files/documents/node.ts';
import { checkParts } from '../../../jinja/check.ts';
import { FILTERS } from '../../../jinja/filters/index.ts';
import { changesItsObject } from '../../../jinja/library/collection-methods.ts';
import { TESTS } from '../../../jinja/library/tests.ts';
import { TEXT_METHODS } from '../../../jinja/library/text-methods.ts';
import { outsideReads } from '../../../jinja/reads.ts';
import type { CallArguments, JinjaPart, JinjaTree } from '../../../jinja/syntax/tree.ts';
import { allParts, allTrees, expressionsOf } from '../../../jinja/syntax/walk.ts';
import { append } from '../../append.ts';
import { attempt, unsupported, within } from '../kit/faults.ts';
import { withTranslationFaults } from '../kit/jinja-faults.ts';
import type { PythonScope } from './scope.ts';
import { call, list, literal, type PythonValue, table } from './values/code.ts';
import { ANY, BOOL, STR } from './values/kinds.ts';
import { itemOf } from './values/operations.ts';

const MARKS = { filter: ' | ', test: ' is ', method: '.' };

/** A call of one of Jinja's own filters, tests or methods of text. */
export function interpreted(
  kind: keyof typeof MARKS,
  name: string,
  subject: PythonValue,
  { args = [], named = new Map() }: Partial<CallArguments<PythonValue>> = {},
): PythonValue {
  const byPlace = args.map((value, at): [string, PythonValue] => [`argument${at}`, value]);
  const written = [...byPlace.map(([each]) => each), ...[...named.keys()].map((key) => `${key}=${key}`)];
  const source = `subject${MARKS[kind]}${name}(${written.join(', ')})`;
  return call(
    'Jinja.evaluate',
    kind === 'test' ? BOOL : ANY,
    source,
    table([['subject', subject], ...byPlace, ...named]),
  );
}

/** A filter, a test or a method of text: its translation, or else a call of Jinja's own. */
export function translatedOrInterpreted(
  kind: keyof typeof MARKS,
  name: string,
  subject: PythonValue,
  given: CallArguments<PythonValue>,
  translated: () => PythonValue,
): PythonValue {
  return attempt(translated, (fault) => {
    const library = { filter: FILTERS, test: TESTS, method: TEXT_METHODS }[kind];
    if (fault.isMistake || (kind === 'method' && !library.has(name))) throw fault;
    withTranslationFaults(() => library.bind(name, given));
    return interpreted(kind, name, subject, given);
  });
}

function hasNoTranslation(tree: JinjaTree): boolean {
  if (tree.is === 'call' && tree.of.is === 'attribute') return changesItsObject(tree.of.name);
  return tree.is === 'rendered' || tree.is === 'macro' || tree.is === 'module';
}

/** Whether it has more than `if`, `for` and the `set` of one name, or changes a list or a dict. */
export const needsInterpreter = (parts: JinjaPart[]): boolean =>
  allParts(parts).some((part) => {
    if (expressionsOf(part).flatMap(allTrees).some(hasNoTranslation)) return true;
    if (part.is === 'set') return part.names.length > 1 || part.attribute !== undefined;
    return part.is === 'for' ? part.isRecursive : !['text', 'output', 'if'].includes(part.is);
  });

/** A whole template, rendered where the program runs. */
export function interpretedTemplate(parts: JinjaPart[], node: ScalarNode, scope: PythonScope): PythonValue {
  withTranslationFaults(() => checkParts(parts), node);
  const refuseFile = (): never => unsupported('template from a file', 'write its text out here');
  const paths = new Map<string, string[][]>();
  const values = new Map<string, PythonValue>();
  for (const read of within(node, () => outsideReads('', parts, refuseFile))) {
    if (read.mayBeOwn) continue;
    append(paths, read.name, read.path);
    const lookUp = (): PythonValue => scope.locals?.get(read.name) ?? scope.lookUp(read.name, read.isGuarded);
    values.set(read.name, within(node, lookUp, { start: read.start, length: 2 }));
  }
  const variables = within(node, () =>
    table([...values].map(([name, value]) => [name, partsRead(value, paths.get(name))])),
  );
  return call('Jinja.render', STR, list([list([literal('template'), literal(node.text)])]), variables, 'plain');
}

/** Of an object that exists only as its parts, a table of those on these paths. */
function partsRead(value: PythonValue, paths: string[][] = []): PythonValue {
  if (!value.part || paths.some((path) => path.length === 0)) return value;
  const rests = new Map<string, string[][]>();
  for (const [key = '', ...rest] of paths) append(rests, key, rest);
  return table([...rests].map(([key, inner]) => [key, partsRead(itemOf(value, literal(key)), inner)]));
}
