// The values that name something: a task, a sequence, a host, a provider, another step, or a file.
import { dirname } from 'node:path';
import { typesOf } from '../../../compiler/schema/json-schema.ts';
import { tableAt } from '../../../files/documents/build.ts';
import { entriesOf, type Node, scalarsIn, type TableNode } from '../../../files/documents/node.ts';
import { isOperationName, operationNamed } from '../../../operations/all.ts';
import { canonicalName } from '../../../program/name.ts';
import { own } from '../../../values/operators.ts';
import { type DocumentCursor, type DocumentPath, nodeAt } from '../../position/cursor.ts';
import { EVERY_HOST, LETTERS, type Meaning, type Vocabulary } from '../common/meaning.ts';
import { pathVocabulary } from '../common/paths.ts';
import type { ScenarioAnswer, ScenarioInquiry } from './inquiry.ts';
import { formsAlong, hasStepOptions, takesStep } from './schema.ts';

type Referent = 'task' | 'sequence' | 'host' | 'tag' | 'group' | 'provider' | 'environment' | 'sibling' | 'file';

/** The schema has each of these as text. */
const REFERENTS: Record<string, Referent[]> = {
  task: ['task'],
  sequence: ['sequence'],
  notify: ['task', 'sequence'],
  hosts: ['host', 'tag', 'group'],
  delegate: ['host', 'tag', 'group'],
  jump: ['host'],
  provider: ['provider'],
  checkout: ['provider'],
  checkin: ['provider'],
  extends: ['environment'],
  needs: ['sibling'],
  ...Object.fromEntries(
    ['parent', 'inventory', 'env_files', 'embed', 'template', 'script', 'load'].map((key) => [key, ['file']]),
  ),
};

const SECTIONS: Record<string, Referent> = { hosts: 'host', sequences: 'sequence', tasks: 'task' };

function referentsAt(path: DocumentPath): Referent[] {
  if (takesStep(path)) return ['task', 'sequence'];
  if (takesStep([...path, 0])) return ['sequence'];
  const toKey = typeof path.at(-1) === 'number' ? path.slice(0, -1) : path;
  const [key, owner] = [`${toKey.at(-1)}`, toKey.slice(0, -1)];
  if (owner.join() === 'imports') return ['file'];
  // A variable may have any of these names.
  if (owner[0] === 'providers' || !formsAlong(owner).some(({ properties }) => own(properties ?? {}, key))) return [];
  // Outside a step, `hosts` declares them.
  if (key === 'hosts' && !typesOf(formsAlong(toKey)).includes('string')) return [];
  if (key === 'tags' && owner[0] === 'hosts') return ['tag'];
  const action = `${hasStepOptions(owner) ? owner[1] : owner.at(-1)}`;
  const isSource = isOperationName(action)
    ? own(operationNamed(action).fields, key)?.type === 'source'
    : action === 'sftp_copy' && key === 'source';
  return isSource ? ['file'] : (own(REFERENTS, key) ?? []);
}

export async function referencesAt(cursor: DocumentCursor, inquiry: ScenarioInquiry): Promise<Vocabulary | undefined> {
  const referents = referentsAt(cursor.path);
  if (referents.length === 0) return undefined;
  if (referents.includes('file')) return pathVocabulary(cursor.before, [dirname(inquiry.file.path), inquiry.root.cwd]);
  if (referents.includes('sibling')) return { letter: LETTERS.any, meanings: siblingsOf(cursor, inquiry.file.path) };
  const answer = await inquiry.declarations(cursor.text);
  if (!answer) return undefined;
  const meanings = referents.flatMap((referent) => declared(referent, answer, cursor));
  return { letter: LETTERS.dotted, meanings };
}

/** The hosts, sequences or tasks that are declared so far, where the cursor is at the name of one. */
export async function namesInSection(
  [section, ...below]: DocumentPath,
  cursor: DocumentCursor,
  inquiry: ScenarioInquiry,
): Promise<Meaning[] | undefined> {
  const referent = own(SECTIONS, `${section}`);
  if (!referent || below.length !== (referent === 'task' ? 1 : 0)) return undefined;
  const answer = await inquiry.declarations(cursor.text);
  return answer ? declared(referent, answer, cursor) : [];
}

/** The keys of `with` are the inputs of the step's sequence. */
export async function inputsOfCall(cursor: DocumentCursor, inquiry: ScenarioInquiry): Promise<Meaning[]> {
  const [called] = scalarsIn(tableAt(cursor.nodes.at(-2))?.fields.sequence);
  const answer = called && (await inquiry.declarations(cursor.text));
  if (!called || !answer) return [];
  const name = canonicalName(answer.loaded.namespaces.qualify(called.text, 'sequences', answer.file).name);
  const sequence = entriesOf(sectionOf(answer, 'sequences')).find(({ key }) => canonicalName(key) === name);
  return keysOf(tableAt(sequence?.node, 'inputs'), 'key', 'input', answer);
}

function declared(referent: Referent, answer: ScenarioAnswer, cursor: DocumentCursor): Meaning[] {
  const section = (key: string): TableNode | undefined => sectionOf(answer, key);
  switch (referent) {
    case 'task':
      return entriesOf(section('tasks')).flatMap(({ key, node }) =>
        inOwnNamespace(keysOf(tableAt(node), 'task', `${key} task`, answer), answer),
      );
    case 'sequence':
      return inOwnNamespace(keysOf(section('sequences'), 'task', 'sequence', answer), answer);
    case 'host':
      return keysOf(section('hosts'), 'host', 'host', answer);
    case 'tag':
      return tagsOf(answer);
    case 'group':
      return [
        ...keysOf(section('site'), 'host', 'group of the site', answer),
        ...declared('provider', answer, cursor),
        EVERY_HOST,
      ];
    case 'provider':
      return keysOf(section('providers'), 'host', 'provider', answer);
    default:
      return environmentsOf(answer, cursor);
  }
}

const sectionOf = ({ loaded }: ScenarioAnswer, key: string): TableNode | undefined =>
  tableAt(loaded.document as Node, key);

const keysOf = (table: TableNode | undefined, kind: Meaning['kind'], type: string, answer: ScenarioAnswer): Meaning[] =>
  [...(table?.keys ?? [])].map(([name, at]) => ({
    name,
    kind,
    type,
    // In a `set` task it would be a variable's value.
    about: type === 'set task' ? undefined : descriptionOf(tableAt(table, name)),
    places: [answer.onDisk(at)],
  }));

const descriptionOf = (table: TableNode | undefined): string | undefined =>
  scalarsIn(table?.fields.description ?? table?.fields.label)[0]?.text;

/** An imported file knows only its own, and without its name in front. */
function inOwnNamespace(meanings: Meaning[], { loaded, file }: ScenarioAnswer): Meaning[] {
  const prefix = loaded.namespaces.qualify('', 'tasks', file).name;
  return meanings
    .filter(({ name }) => name.startsWith(prefix))
    .map((meaning) => ({ ...meaning, name: meaning.name.slice(prefix.length) }));
}

function tagsOf({ loaded, onDisk }: ScenarioAnswer): Meaning[] {
  const tags = new Map<string, Meaning>();
  for (const { keySpan, node } of entriesOf(loaded.document.fields.hosts))
    for (const { text: name } of scalarsIn(node.fields.tags)) {
      const tag = tags.get(name) ?? { name, kind: 'host', type: 'tag', places: [] };
      tag.places?.push(onDisk(keySpan));
      tags.set(name, tag);
    }
  return [...tags.values()];
}

/** The merged scenario keeps only their names. */
function environmentsOf({ loaded, file, onDisk }: ScenarioAnswer, { nodes }: DocumentCursor): Meaning[] {
  return loaded.environments.map((name) => {
    const at = tableAt(nodes[0], 'environments')?.keys.get(name);
    return { name, kind: 'value', type: 'environment', places: at && [onDisk({ ...at, file })] };
  });
}

function siblingsOf({ path, nodes }: DocumentCursor, file: string): Meaning[] {
  const depth = path.lastIndexOf('parallel') + 1;
  const branches = nodes[depth];
  if (branches?.kind !== 'list') return [];
  return branches.items
    .filter((_, index) => index !== path[depth])
    .flatMap((branch) => scalarsIn(nodeAt(branch, ['name']) ?? nodeAt(branch, ['task']) ?? branch))
    .map(({ text, span }) => ({ name: text, kind: 'task', type: 'step', places: [{ ...span, file }] }));
}
