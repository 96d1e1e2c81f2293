// Where the cursor is in a document. A mark is written there, and looked for once the document has been parsed.
import type { Position } from 'vscode-languageserver';
import { entriesOf, type Node } from '../../files/documents/node.ts';
import type { DocumentFormat } from '../../files/documents/parse.ts';
import { endingsOf } from './closers.ts';
import { firstMended } from './mend.ts';

const MARK = 'sccCursorMark';
const ASSIGNMENTS = { toml: ' = 0', yaml: ': ' };

/** An empty key or value keeps the mark, so the compiler may take it for a name. */
export const isCursorMark = (name: string): boolean => name === MARK;

export type DocumentPath = (string | number)[];

/** The text on both sides of the cursor, within one key, one value or one template. `after` stays on the line. */
export interface TextAround {
  before: string;
  after: string;
}

export interface DocumentCursor extends TextAround {
  format: DocumentFormat;
  /** The whole document, mended. */
  text: string;
  /** To the value that holds the cursor, or to the table whose key does. */
  path: DocumentPath;
  /** The document, and then the node that each step of `path` leads to. */
  nodes: Node[];
  /** In YAML, a word that starts a line or an item is `either` until it gets its colon. */
  is: 'key' | 'value' | 'either';
  /** A key that has its `:` or `=`, or is in a header. */
  isAssigned: boolean;
  /** Between the brackets of a TOML table's header. */
  isInHeader: boolean;
  /** A value of TOML that has no quotes. */
  isBare: boolean;
}

export function textAround(text: string, { line, character }: Position): TextAround {
  const lines = text.split('\n');
  const own = lines[line] ?? '';
  return { before: [...lines.slice(0, line), own.slice(0, character)].join('\n'), after: own.slice(character) };
}

/** Nothing in a comment, or where the document is beyond mending. */
export function cursorIn(text: string, format: DocumentFormat, position: Position): DocumentCursor | undefined {
  const lines = text.split('\n');
  const line = lines[position.line];
  if (line === undefined) return undefined;
  const [head, tail] = [line.slice(0, position.character), line.slice(position.character)];
  const versions = guessesAtLine(head, tail, format).flatMap((guess) => {
    const guessed = lines.with(position.line, guess);
    return endingsOf(guessed, position.line, format).map((ending) => guess + ending);
  });
  const mended = firstMended(
    [...new Set(versions)].map((version) => lines.with(position.line, version)),
    format,
    position.line,
  );
  const found = mended && findMark(mended.document);
  if (!mended || !found) return undefined;

  const { path, nodes, isKey, marked } = found;
  const [before = '', following = ''] = marked.split(MARK);
  // A colon ends a key only once a space follows it, and nothing can be written before that space.
  if (format === 'yaml' && (isKey ? before.endsWith(':') : /^[\s-]*[\w.-]+:$/.test(head))) return undefined;
  const mayBeKey = format === 'yaml' && /^[\s-]*[\w.-]*$/.test(head) && /^[\w.-]*$/.test(before + following);
  const isInHeader = format === 'toml' && isKey && /^\s*\[[^={]*$/.test(head);
  const mendedText = mended.lines.join('\n');
  return {
    format,
    // A key or a value that is only the mark would be no TOML without it.
    text: marked === MARK ? mendedText : mendedText.replace(MARK, ''),
    path,
    nodes,
    before,
    after: sharedStart(following, tail),
    is: isKey ? 'key' : mayBeKey ? 'either' : 'value',
    isAssigned: isInHeader || (format === 'toml' ? /^[\w-]*["']?\s*[=.]/ : /^[\w.-]*["']?\s*:/).test(tail),
    isInHeader,
    isBare: !isKey && !mended.lines[position.line]?.startsWith(head + MARK),
  };
}

/** The line as it is, with a key that lacks its value, with a value that lacks its quotes, and cut at the cursor. */
function guessesAtLine(head: string, tail: string, format: DocumentFormat): string[] {
  const [start, end] = [head.search(/[\w-]*$/), tail.search(/[^\w-]|$/)];
  const [left, word, right] = [head.slice(0, start), head.slice(start) + MARK + tail.slice(0, end), tail.slice(end)];
  const words = [word, word + ASSIGNMENTS[format], ...(format === 'toml' ? [`"${word}"`] : [])];
  return [right, ''].flatMap((rest) => words.map((each) => left + each + rest));
}

function findMark(node: Node): { path: DocumentPath; nodes: Node[]; isKey: boolean; marked: string } | undefined {
  if (node.kind === 'scalar')
    return node.text.includes(MARK) ? { path: [], nodes: [node], isKey: false, marked: node.text } : undefined;
  const inner = node.kind === 'list' ? node.items.map((item, key) => ({ key, node: item })) : entriesOf(node);
  for (const { key, node: child } of inner) {
    if (`${key}`.includes(MARK)) return { path: [], nodes: [node], isKey: true, marked: `${key}` };
    const found = findMark(child);
    if (found) return { ...found, path: [key, ...found.path], nodes: [node, ...found.nodes] };
  }
  return undefined;
}

/** Leaves out what mending has added. */
function sharedStart(a: string, b: string): string {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return a.slice(0, length);
}

export function nodeAt(document: Node, path: DocumentPath): Node | undefined {
  const inside = (node: Node | undefined, key: string | number): Node | undefined =>
    node?.kind === 'list' ? node.items[Number(key)] : node?.kind === 'table' ? node.fields[key] : undefined;
  return path.reduce(inside, document);
}
