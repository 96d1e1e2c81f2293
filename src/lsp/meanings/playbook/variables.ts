// What may stand in a playbook's Jinja. Ansible works a variable out at each read, so all that are defined are offered.
import type { PlayDefinition } from '../../../compiler/playbook/survey/definitions.ts';
import { tableAt } from '../../../files/documents/build.ts';
import { entriesOf, type Node } from '../../../files/documents/node.ts';
import { isTemplate } from '../../../playbook/data.ts';
import { FACT_COLLECTORS } from '../../../playbook/facts/names.ts';
import { PLAY_LIBRARY } from '../../../playbook/templating/library.ts';
import { LOOKUPS } from '../../../playbook/templating/lookups/index.ts';
import { LOOKUP_FUNCTIONS } from '../../../playbook/templating/rendering.ts';
import { MAGIC_NAMES } from '../../../playbook/variables/magic.ts';
import { nodeAt } from '../../position/cursor.ts';
import { beforeField, endsInText, pathAtEnd } from '../../position/holes.ts';
import { fieldVocabulary } from '../common/fields.ts';
import { jinjaWords, templateOwnNames } from '../common/jinja.ts';
import { LETTERS, type Meaning, type Vocabulary } from '../common/meaning.ts';
import type { PlayAnswer } from './inquiry.ts';

const RANKS: Record<PlayDefinition['rank'], string> = {
  default: 'A default, which an inventory may replace.',
  variable: 'A variable.',
  'worked out': 'Set as the play runs.',
};

/** `code` is what the expression holds before the cursor, and `before` the whole text up to there. */
export function playExpression(
  code: string,
  before: string,
  ask: () => PlayAnswer | undefined,
): Vocabulary | undefined {
  const letter = LETTERS.identifier;
  if (/\bansible_facts(?:\.|\[["'])\w*$/.test(code)) return { letter, meanings: facts('') };
  const [, called = ''] = /(\w+)\(\s*["'][\w.]*$/.exec(code) ?? [];
  if (LOOKUP_FUNCTIONS.includes(called)) return { letter, meanings: lookups() };
  if (endsInText(code)) return undefined;
  const functions = jinjaWords(before, PLAY_LIBRARY);
  const answer = functions ? undefined : ask();
  if (!answer) return functions;
  const object = beforeField(code);
  if (object !== undefined) return fieldVocabulary(code, fieldsAlong(pathAtEnd(object) ?? [], answer));
  // As fields, they come after the playbook's own variables, which they would bury.
  const magic = [...MAGIC_NAMES].map((name): Meaning => ({ name, kind: 'field', about: 'Built in.' }));
  return {
    letter,
    meanings: [...templateOwnNames(before), ...definedVariables(answer), ...magic, ...facts('ansible_')],
  };
}

const lookups = (): Meaning[] =>
  Object.entries(LOOKUPS).map(([name, { options }]) => ({
    name,
    kind: 'function',
    type: 'lookup',
    about: options && `Its options are ${options.join(', ')}.`,
  }));

const facts = (prefix: string): Meaning[] =>
  FACT_COLLECTORS.flatMap((collector) => collector.facts).map((name) => ({
    name: prefix + name,
    kind: 'field',
    about: 'A fact of the host.',
  }));

/** Where a variable is declared. The file's own are only explained, and others' are offered, since it may replace them. */
export function declarationsIn(path: string, answer: PlayAnswer | undefined): Vocabulary {
  const isDeclaredElsewhere = (name: string): boolean | undefined =>
    answer?.survey.definitions
      .of(name)
      .some(({ node, rank }) => rank !== 'worked out' && answer.onDisk(node.span).file !== path);
  const variables = answer ? definedVariables(answer) : [];
  return {
    letter: LETTERS.identifier,
    meanings: variables.map((variable) => ({ ...variable, isHidden: !isDeclaredElsewhere(variable.name) })),
  };
}

function definedVariables({ survey: { definitions }, onDisk }: PlayAnswer): Meaning[] {
  return definitions.names.map((name) => {
    const all = definitions.of(name);
    const types = all.map(({ node, rank }) => (rank === 'worked out' ? 'any' : typeOfNode(node)));
    return {
      name,
      kind: 'variable',
      type: [...new Set(types)].join(' | '),
      about: [...new Set(all.map(({ rank }) => RANKS[rank]))].join(' '),
      places: all.map(({ keySpan, node }) => onDisk(keySpan ?? node.span)),
    };
  });
}

/** The keys of the tables that are written out for a variable. */
function fieldsAlong([name = '', ...keys]: string[], { survey, onDisk }: PlayAnswer): Meaning[] {
  return survey.definitions
    .of(name)
    .flatMap(({ node }) => entriesOf(tableAt(nodeAt(node, keys))))
    .map(({ key, keySpan, node }) => ({ name: key, kind: 'field', type: typeOfNode(node), places: [onDisk(keySpan)] }));
}

function typeOfNode(node: Node): string {
  if (node.kind !== 'scalar') return node.kind;
  return node.value === null || isTemplate(node.text) ? 'any' : typeof node.value;
}
