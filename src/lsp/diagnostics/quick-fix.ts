import type { CodeAction, Diagnostic, Range } from 'vscode-languageserver';
import { nearest } from '../../values/nearest.ts';
import { CodeActionKind, type TextDocument } from '../sdk.ts';

/** Every message that has a suggestion words it so. */
const SUGGESTION = /did you mean (?:`([^`]+)`|([^`?\n]+))\?/;
/** Such as `x.length` for `len`: it shows a form, and cannot stand in the word's place. */
const PATTERN = /[({]|^x\.length$| in x$/;

/** For the diagnostics on these lines. */
export function quickFixes(document: TextDocument, diagnostics: Diagnostic[], lines: Range): CodeAction[] {
  return diagnostics.flatMap((diagnostic) => {
    const { range, message } = diagnostic;
    if (range.start.line < lines.start.line || range.start.line > lines.end.line) return [];
    const fix = fixOf(`${message}`, document.getText(range));
    if (!fix) return [];
    const offset = document.offsetAt(range.start);
    // A field in brackets takes the place of the dot too.
    const takesDot = fix.text.startsWith('[') && document.getText()[offset + fix.start - 1] === '.';
    const start = document.positionAt(offset + fix.start - Number(takesDot));
    const edit = { range: { start, end: document.positionAt(offset + fix.end) }, newText: fix.text };
    return {
      title: `Change to ${fix.text}`,
      kind: CodeActionKind.QuickFix,
      diagnostics: [diagnostic],
      isPreferred: true,
      edit: { changes: { [document.uri]: [edit] } },
    };
  });
}

/** The marked text may hold more than the mistaken word, such as its braces, its quotes or its folder. */
function fixOf(message: string, marked: string): { start: number; end: number; text: string } | undefined {
  const suggested = SUGGESTION.exec(message);
  const text = suggested?.[1] ?? suggested?.[2];
  if (!suggested || !text || PATTERN.test(text)) return undefined;
  const quoted = [...message.slice(0, suggested.index).matchAll(/`([^`]+)`/g)].map(([, word = '']) => word);
  const named = quoted.filter((word) => word !== text && indexOfWord(word, marked) >= 0);
  const pieces = [/[^\s"'/{}]+/g, /[\w-]+/g, /\w+/g].flatMap((piece) => marked.match(piece) ?? []);
  const words = [...named, ...pieces].filter((word) => word !== text);
  const mistaken = words.find((word) => nearest(word, [text.replace(/^\["|"\]$/g, '')])) ?? named[0] ?? onlyOne(words);
  if (mistaken === undefined) return undefined;
  const start = indexOfWord(mistaken, marked);
  return { start, end: start + mistaken.length, text };
}

const onlyOne = (words: string[]): string | undefined => (new Set(words).size === 1 ? words[0] : undefined);

const indexOfWord = (word: string, text: string): number =>
  text.search(new RegExp(`(?<!\\w)${word.replace(/\W/g, '\\$&')}(?!\\w)`));
