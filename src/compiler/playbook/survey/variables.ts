// Files of variables, and what is said of all variables once every task has been seen.
import { posix } from 'node:path';
import { makeScalar } from '../../../files/documents/build.ts';
import { entriesOf, type Node } from '../../../files/documents/node.ts';
import { isTemplate } from '../../../playbook/data.ts';
import type { Span } from '../../../program/index.ts';
import { holdsSecret } from '../../../values/secrets/secret-name.ts';
import type { PlayDefinition } from './definitions.ts';
import type { Reach } from './reach.ts';
import type { PlaySurvey } from './survey.ts';
import { TextSurvey } from './texts.ts';

/** A name whose value the compiler cannot know. */
export const defineName = ({ definitions }: PlaySurvey, name: string, at: Span, reach: Reach): void => {
  if (definitions.of(name).length === 0)
    definitions.add(name, { node: makeScalar(null, at), reach, rank: 'worked out' });
};

/** `paths` may be folders, of which the files that Ansible would take for variables are read. */
export function surveyVariableFiles(
  survey: PlaySurvey,
  paths: string[],
  at: Span,
  reach: Reach,
  rank: PlayDefinition['rank'] = 'variable',
): void {
  const { folders, library, definitions, findings } = survey;
  const inFolders = paths.flatMap((path) => folders.pathsBelow(path)).filter(isNamedAsVariables);
  for (const path of [...paths, ...inFolders].filter(folders.isFile)) {
    const { file, entries } = library.variables(path, at);
    if (!reach.isGuess) findings.addAll(file.findings, reach.isLoaded);
    definitions.hasUnknownNames ||= file.isEncrypted;
    definitions.addAll(entries, reach, rank);
  }
}

export const isNamedAsVariables = (path: string): boolean =>
  /^[^.][^.]*$|^[^.].*\.(?:ya?ml|json)$/.test(posix.basename(path)) && !path.endsWith('~');

/** A value is worked out only when it is read, so a fault in it is sure only if that read is, and no other value can win. */
export function surveyVariables(survey: PlaySurvey): void {
  const { definitions, reads } = survey;
  const followed = new Map<string, boolean>();
  const follow = (name: string, isSure: boolean): void => {
    if (followed.get(name) === true || followed.get(name) === isSure) return;
    followed.set(name, isSure);
    const all = definitions.of(name);
    for (const { node, reach, rank } of all.filter((each) => each.rank !== 'worked out')) {
      const texts = new TextSurvey(survey, survey.guesser);
      // A file that a value names is looked for from the task that reads it.
      texts.value(node, { ...reach, isSure: isSure && all.length === 1, isGuess: true, isExcused: rank === 'default' });
    }
  };
  // The list grows as it is walked.
  for (const { name, isSure } of reads) follow(name, isSure);
  const needed = reads.length;
  for (const name of definitions.names) {
    follow(name, false);
    for (const { node } of definitions.of(name)) notePasswords(survey, name, node);
  }
  // What only an unread variable reads is never missed.
  reads.length = needed;
}

/** A switch such as `update_password: always`, or a placeholder that locks an account, is no password. */
const NO_PASSWORD = /^(?:|[!*x]+|always|on_create|yes|no|true|false|none)$/i;

export function notePasswords(survey: PlaySurvey, name: string, node: Node): void {
  if (node.kind === 'table') for (const entry of entriesOf(node)) notePasswords(survey, entry.key, entry.node);
  else if (node.kind === 'list') for (const item of node.items) notePasswords(survey, name, item);
  else if (
    (holdsSecret(name) || node.text.includes('PRIVATE KEY-----')) &&
    typeof node.value === 'string' &&
    node.tag !== '!vault'
  ) {
    const isWritten = (node.tag || !isTemplate(node.text)) && !NO_PASSWORD.test(node.text);
    if (isWritten) survey.wanted.passwords.push({ name, at: node.span });
  }
}
