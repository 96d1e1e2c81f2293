import type { ScalarNode, TemplatePart } from '../../../files/documents/node.ts';
import { unfinished } from '../kit/finish.ts';
import { TemplateBuilder, type TemplateHole } from '../kit/template.ts';
import {
  call,
  choice,
  code,
  infix,
  list,
  method,
  overItems,
  type PythonValue,
  pattern,
  variable,
} from '../python/values/code.ts';
import { BOOL, listOf, STR } from '../python/values/kinds.ts';

/** Quoted text, an escaped character, or plain text. A quote that is never closed is plain. */
const PART = /'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s'"\\]+|\S/gs;
const WORD = new RegExp(`(?:${PART.source})+`, 'gs');

/**
 * sflow pastes a value in as code, and its files rely on quotes in the value to group words. So each value that this command
 * splits at white space is split as a shell would split it instead, though nothing in it is expanded or run.
 */
export function withQuotesGrouping(command: ScalarNode): ScalarNode {
  const builder = new TemplateBuilder(command);
  for (const part of command.parts ?? []) {
    const { start, end } = part;
    const hole = holeIn(part);
    if (!hole) builder.literal(command.text.slice(start, end), start);
    else {
      const value = splitTextIn(hole);
      const isWholeWord = /^[\s(]?$/.test(command.text[start - 1] ?? '') && /^[\s;|&)]?$/.test(command.text[end] ?? '');
      const split = value && (isWholeWord ? shellWords(value) : wordsInWord(value));
      builder.hole(split?.expr ?? hole, start, end - start);
    }
  }
  return builder.node();
}

export function holeIn(part: TemplatePart): TemplateHole | undefined {
  if (part.is === 'hole') return { is: 'hole', modifiers: part.modifiers, subject: part.subject };
  return part.is === 'expression' && part.value ? unfinished(part.value) : undefined;
}

/** The text that a hole splits, unless that is a number or a boolean, which has no quotes. */
function splitTextIn(hole: TemplateHole): PythonValue | undefined {
  if ('is' in hole) return hole.modifiers.includes('words') ? call('String', STR, variable(hole.subject)) : undefined;
  const [text] = hole.kind === 'call' && hole.name === 'words' ? hole.args : [];
  return text && !(text.kind === 'call' && text.name === 'String') ? code(text, STR) : undefined;
}

/** `Python.shlex` does the same, but would keep the file from the shell target. */
function shellWords(text: PythonValue): PythonValue {
  const unquoted = (word: PythonValue): PythonValue =>
    method(overItems(found(word, PART), 'map', withoutQuotes), 'join', STR, '');
  return overItems(found(text, WORD), 'map', unquoted);
}

/** Only `words` can split a value that is part of a word, and it cannot keep a quoted space. */
function wordsInWord(text: PythonValue): PythonValue {
  const refusal = call('fail', STR, 'a value with a quoted space is part of a word: make it a word of its own');
  const checked = (word: PythonValue): PythonValue => choice(method(pattern(/\s/), 'test', BOOL, word), refusal, word);
  return call('words', listOf(STR), overItems(shellWords(text), 'map', checked));
}

const found = (within: PythonValue, shape: RegExp): PythonValue =>
  infix(method(within, 'match', listOf(STR), pattern(shape)), '??', list([]), listOf(STR));

function withoutQuotes(part: PythonValue): PythonValue {
  const isDouble = method(pattern(/^"./s), 'test', BOOL, part);
  const inDouble = method(method(part, 'slice', STR, 1, -1), 'replace', STR, pattern(/\\(["\\$`])/g), '$1');
  return choice(isDouble, inDouble, method(part, 'replace', STR, pattern(/^'(.*)'$|^\\(.)/s), '$1$2'));
}
