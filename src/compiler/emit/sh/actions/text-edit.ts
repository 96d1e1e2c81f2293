import type { Expr } from '../../../../program/index.ts';
import type { EditPattern, FileEdit } from '../../../../program/text-edit.ts';
import { untranslatableRegex } from '../../../diagnostics/catalogue/shell-target.ts';
import type { Code } from '../expressions/code.ts';
import { regexWord } from '../expressions/regex.ts';
import { quote } from '../words.ts';

/** In a pattern, value N stands as this code unit plus N, which is no character. edit.awk looks for them. */
const FIRST_VALUE = 0xfdd0;
const MOST_VALUES = 32;

/** The words that start a call of `with_edit`. `hostFields` has the words of the operation's other fields. */
export function editWords(edit: FileEdit, hostFields: Map<string, string>, code: Code): string[] {
  const pairs = ['form', edit.form];
  const detail: string[] = [];
  const values: string[] = [];
  const describe = (name: string, words: string[]): number => detail.push(quote(` ${name}=`), ...words);

  for (const name of ['state', 'create']) pairs.push(name, hostFields.get(name) ?? "''");
  for (const [name, expr] of Object.entries(edit.texts)) {
    const word = code.text(expr);
    pairs.push(name, word);
    describe(name, [word]);
  }
  for (const [name, pattern] of Object.entries(edit.patterns)) {
    const words = wordsOf(name, pattern.parts, true, code);
    pairs.push(name, programOf(pattern, words, values, code));
    describe(name, words);
  }
  if (edit.patterns.replace?.parts.some((part) => typeof part === 'string' && part.includes('\\r')))
    pairs.push('speaks_of_cr', 'yes');
  if (edit.with) {
    const words = wordsOf('with', edit.with, edit.with.length === 1, code);
    const spelt = words.map((word, index) => (typeof edit.with?.[index] === 'string' ? word : plain(word, code)));
    pairs.push('with', spelt.join('') || "''");
    describe('with', words);
  }
  return ['with_edit', detail.join(''), ...pairs, ...values.flatMap((word, index) => [`value_${index}`, word]), '--'];
}

function wordsOf(name: string, parts: (string | Expr)[], refusesEmpty: boolean, code: Code): string[] {
  return parts.map((part) => {
    if (typeof part === 'string') return quote(part);
    const word = code.text(part);
    if (refusesEmpty) code.run('expect_value', name, word);
    return word;
  });
}

function plain(word: string, code: Code): string {
  code.run('plain_replacement', word);
  const text = code.temporary();
  code.line(`${text}=$_r`);
  return `"\${${text}}"`;
}

/** It adds the words of the pattern's values to `values`. */
function programOf({ parts, flags }: EditPattern, words: string[], values: string[], code: Code): string {
  const before = values.length;
  const standIn = (word = ''): string => `(?:${String.fromCharCode(FIRST_VALUE + values.push(word) - 1)})`;
  const source = parts.map((part, index) => (typeof part === 'string' ? part : standIn(words[index]))).join('');
  const program = regexWord(source, flags, code);
  const looksBehind = values.some((_, index) =>
    program.includes(`behind,${FIRST_VALUE + index},${FIRST_VALUE + index}`),
  );
  if (values.length > before && (flags.includes('i') || looksBehind))
    code.report(untranslatableRegex('a value that ignores case or is looked for behind'), code.at);
  if (values.length > MOST_VALUES) code.report(untranslatableRegex('so many values'), code.at);
  return program;
}
