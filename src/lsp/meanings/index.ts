// What may stand at the cursor, and what does.
import type { Position, Range } from 'vscode-languageserver';
import { canonicalName } from '../../program/name.ts';
import type { OpenFile } from '../documents/open-files.ts';
import { fromEditor, toEditor } from '../documents/ranges.ts';
import { cursorIn, type DocumentCursor, isCursorMark, type TextAround, textAround } from '../position/cursor.ts';
import { openJinjaTag } from '../position/holes.ts';
import type { EditorWorkspace } from '../workspace/workspace.ts';
import type { Meaning, Vocabulary } from './common/meaning.ts';
import { type FileLanguage, languagesOf } from './language.ts';
import { surveyWith } from './playbook/inquiry.ts';
import { playKeys } from './playbook/keys.ts';
import { partAt } from './playbook/parts.ts';
import { playValues } from './playbook/values.ts';
import { declarationsIn, playExpression } from './playbook/variables.ts';
import { scenarioKeys, scenarioValues, templateValues } from './scenario/index.ts';
import { ScenarioInquiry } from './scenario/inquiry.ts';

/** The word at the cursor, read as one kind of thing. */
export interface WordAtCursor extends Vocabulary {
  word: string;
  range: Range;
  isKey: boolean;
  /** Absent in a template. */
  cursor?: DocumentCursor;
}

interface Vocabularies {
  keys?: Vocabulary;
  values?: Vocabulary;
}

/** The likeliest reading comes first. */
export async function wordsAt(workspace: EditorWorkspace, file: OpenFile, position: Position): Promise<WordAtCursor[]> {
  const words: WordAtCursor[] = [];
  for (const language of await languagesOf(workspace, file))
    words.push(...(await wordsIn(language, workspace, file, position)));
  return words;
}

/** Two where it is a value so far, and may yet get a colon and become a key. */
async function wordsIn(
  language: FileLanguage,
  workspace: EditorWorkspace,
  file: OpenFile,
  inEditor: Position,
): Promise<WordAtCursor[]> {
  const position = fromEditor(inEditor, file);
  const cursor = language.format && cursorIn(file.text, language.format, position);
  if (language.format && !cursor) return [];
  const around = cursor ?? textAround(file.text, position);
  const { keys, values } = cursor
    ? await inDocument(cursor, language, file, workspace)
    : { keys: undefined, values: await inTemplate(around.before, language, file, workspace) };
  return [values, keys].flatMap((vocabulary) => {
    if (!vocabulary) return [];
    const meanings = vocabulary.meanings.filter(({ name }) => !isCursorMark(name));
    const word = wordOf(around, vocabulary.letter, position, file);
    return { ...vocabulary, ...word, meanings, isKey: vocabulary === keys, cursor };
  });
}

/** The meaning of the word that is there. */
export async function meaningAt(
  workspace: EditorWorkspace,
  file: OpenFile,
  position: Position,
): Promise<{ meaning: Meaning; range: Range } | undefined> {
  for (const { word, range, meanings, fold = canonicalName } of await wordsAt(workspace, file, position)) {
    const meaning =
      meanings.find(({ name }) => name === word) ?? meanings.find(({ name }) => fold(name) === fold(word));
    if (meaning) return { meaning, range };
  }
  return undefined;
}

async function inDocument(
  cursor: DocumentCursor,
  language: FileLanguage,
  file: OpenFile,
  { open }: EditorWorkspace,
): Promise<Vocabularies> {
  const [mayBeKey, mayBeValue] = [cursor.is !== 'value', cursor.is !== 'key'];
  if (language.of === 'scenario') {
    const inquiry = new ScenarioInquiry(open, file, language.root);
    return {
      keys: mayBeKey ? await scenarioKeys(cursor, inquiry) : undefined,
      values: mayBeValue ? await scenarioValues(cursor, inquiry) : undefined,
    };
  }
  const part = partAt(cursor, language.items);
  const ask = () => surveyWith(cursor.text, file, language.root, open);
  const declaresVariable = part
    ? part.path.join() === 'vars'
    : cursor.path.length === 0 && /vars\/|defaults\//.test(file.path);
  const keys = () => (declaresVariable ? declarationsIn(file.path, ask()) : part && playKeys(cursor, part));
  return { keys: mayBeKey ? keys() : undefined, values: mayBeValue ? await playValues(cursor, part, ask) : undefined };
}

async function inTemplate(
  before: string,
  language: FileLanguage,
  file: OpenFile,
  { open }: EditorWorkspace,
): Promise<Vocabulary | undefined> {
  if (language.of === 'scenario') return templateValues(before, new ScenarioInquiry(open, file, language.root));
  const code = openJinjaTag(before);
  return code === undefined
    ? undefined
    : playExpression(code, before, () => surveyWith(file.text, file, language.root, open));
}

function wordOf(
  { before, after }: TextAround,
  letter: RegExp,
  { line, character }: Position,
  file: OpenFile,
): { word: string; range: Range } {
  let [start, end] = [before.length, 0];
  while (start > 0 && before.length - start < character && letter.test(before.charAt(start - 1))) start--;
  while (end < after.length && letter.test(after.charAt(end))) end++;
  const at = (shift: number): Position => toEditor({ line, character: character + shift }, file);
  return { word: before.slice(start) + after.slice(0, end), range: { start: at(start - before.length), end: at(end) } };
}
