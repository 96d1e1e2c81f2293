import { nearest } from '../../values/nearest.ts';
import { mistake } from '../errors.ts';
import type { ExpressionParser } from './parser.ts';
import type { TemplateReader } from './template.ts';
import type { JinjaPart, JinjaStatement, JinjaTree, MacroParameter } from './tree.ts';

/** Reads from after a statement's first word to the end of its last tag. */
type StatementReader = (parser: ExpressionParser, reader: TemplateReader) => JinjaStatement | JinjaStatement[];

const STATEMENTS = new Map<string, StatementReader>(
  Object.entries({
    if: readIf,
    for: readFor,
    set: readSet,
    with: readWith,
    filter: readFilter,
    macro: readMacro,
    call: readCall,
    include: readInclude,
    import: readImport,
    from: readFrom,
    extends: readExtends,
    block: readBlock,
  }),
);

export const statementNames = (): string[] => [...STATEMENTS.keys()];

export function readStatement(word: string, parser: ExpressionParser, reader: TemplateReader): JinjaStatement[] {
  const read = STATEMENTS.get(word);
  if (read) return [read(parser, reader)].flat();
  if (/^(end\w+|elif|else)$/.test(word))
    mistake(`this \`${word}\` has no tag to belong to`, 'pair each tag with its end');
  const near = nearest(word, [...STATEMENTS.keys(), 'elif']);
  const help = near ? `did you mean \`${near}\`?` : `there are ${[...STATEMENTS.keys()].join(', ')} and raw`;
  return mistake(`there is no statement \`${word}\``, help);
}

/** Closes the opening tag, and reads up to the end of the tag that has this word. */
function bodyUntil(end: string, opening: ExpressionParser, reader: TemplateReader): JinjaPart[] {
  reader.close(opening);
  const { parts, parser } = reader.partsUntil([end]);
  // `{% endblock NAME %}` and `{% endmacro NAME %}` may repeat the name.
  if (/block|macro/.test(end) && parser.tokens.peek().is === 'name') parser.tokens.next();
  reader.close(parser);
  return parts;
}

/** What follows `else`, if that is the word at which the body ended. */
function otherwiseUntil(end: string, word: string | undefined, parser: ExpressionParser, reader: TemplateReader) {
  if (word !== end) return bodyUntil(end, parser, reader);
  reader.close(parser);
  return [];
}

function readIf(opening: ExpressionParser, reader: TemplateReader): JinjaStatement {
  const test = opening.whole();
  reader.close(opening);
  const { parts: body, word, parser } = reader.partsUntil(['elif', 'else', 'endif']);
  const { position: start } = parser.tokens;
  const otherwise =
    word === 'elif' ? [{ ...readIf(parser, reader), start, length: 1 }] : otherwiseUntil('endif', word, parser, reader);
  return { is: 'if', test, body, otherwise };
}

function readFor(opening: ExpressionParser, reader: TemplateReader): JinjaStatement {
  const { tokens } = opening;
  const names = tokens.names();
  tokens.expect('in');
  const items = [opening.disjunction()];
  while (tokens.take(',')) items.push(opening.disjunction());
  const over: JinjaTree = items.length > 1 ? { is: 'tuple', items } : (items[0] as JinjaTree);
  const test = tokens.take('if') ? opening.expression() : undefined;
  const isRecursive = Boolean(tokens.take('recursive'));
  reader.close(opening);
  const { parts: body, word, parser } = reader.partsUntil(['else', 'endfor']);
  return { is: 'for', names, over, test, isRecursive, body, otherwise: otherwiseUntil('endfor', word, parser, reader) };
}

function readSet(parser: ExpressionParser, reader: TemplateReader): JinjaStatement {
  const { tokens } = parser;
  const names = tokens.names();
  const attribute = names.length === 1 && tokens.take('.') ? tokens.name() : undefined;
  if (!tokens.take('=')) return { is: 'set', names, attribute, value: filteredBody('endset', parser, reader) };
  const value = parser.whole();
  reader.close(parser);
  return { is: 'set', names, attribute, value };
}

/** The filters are written before the body that they are applied to. */
function filteredBody(end: string, parser: ExpressionParser, reader: TemplateReader, firstMark?: '|'): JinjaTree {
  const rendered: JinjaTree = { is: 'rendered', body: [] };
  const value = parser.filtered(rendered, firstMark);
  rendered.body = bodyUntil(end, parser, reader);
  return value;
}

function readFilter(parser: ExpressionParser, reader: TemplateReader): JinjaStatement {
  return { is: 'output', value: filteredBody('endfilter', parser, reader, '|') };
}

function readWith(parser: ExpressionParser, reader: TemplateReader): JinjaStatement {
  const { tokens } = parser;
  const values: [string, JinjaTree][] = [];
  while (tokens.peek().is !== 'end') {
    if (values.length > 0) tokens.expect(',');
    const name = tokens.name();
    tokens.expect('=');
    values.push([name, parser.expression()]);
  }
  return { is: 'with', values, body: bodyUntil('endwith', parser, reader) };
}

function readParameters(parser: ExpressionParser): MacroParameter[] {
  const { tokens } = parser;
  const parameters: MacroParameter[] = [];
  tokens.expect('(');
  while (!tokens.take(')')) {
    if (parameters.length > 0) tokens.expect(',');
    parameters.push({ name: tokens.name(), fallback: tokens.take('=') ? parser.expression() : undefined });
  }
  return parameters;
}

function readMacro(parser: ExpressionParser, reader: TemplateReader): JinjaStatement {
  const name = parser.tokens.name();
  const parameters = readParameters(parser);
  const body = bodyUntil('endmacro', parser, reader);
  return { is: 'set', names: [name], value: { is: 'macro', name, parameters, body } };
}

/** The body goes to the macro as its argument `caller`. */
function readCall(parser: ExpressionParser, reader: TemplateReader): JinjaStatement {
  const parameters = parser.tokens.sees('(') ? readParameters(parser) : [];
  const value = parser.expression();
  if (value.is !== 'call') mistake('`call` needs a call of a macro', 'write {% call NAME() %}');
  value.named.set('caller', { is: 'macro', name: 'caller', parameters, body: bodyUntil('endcall', parser, reader) });
  return { is: 'output', value };
}

/** `with context` or `without context`, which ends the tag. */
function readContext(usually: boolean, parser: ExpressionParser, reader: TemplateReader): boolean {
  const word = parser.tokens.take('with', 'without');
  if (word) parser.tokens.expect('context');
  reader.close(parser);
  return word ? word === 'with' : usually;
}

function readInclude(parser: ExpressionParser, reader: TemplateReader): JinjaStatement {
  const template = parser.expression();
  const mayBeMissing = Boolean(parser.tokens.take('ignore'));
  if (mayBeMissing) parser.tokens.expect('missing');
  return { is: 'include', template, mayBeMissing, seesVariables: readContext(true, parser, reader) };
}

function readImport(parser: ExpressionParser, reader: TemplateReader): JinjaStatement {
  const template = parser.expression();
  parser.tokens.expect('as');
  const names = [parser.tokens.name()];
  return { is: 'set', names, value: { is: 'module', template, seesVariables: readContext(false, parser, reader) } };
}

function readFrom(parser: ExpressionParser, reader: TemplateReader): JinjaStatement[] {
  const { tokens } = parser;
  const template = parser.expression();
  tokens.expect('import');
  const imports: { name: string; alias: string }[] = [];
  do {
    const name = tokens.name();
    imports.push({ name, alias: tokens.take('as') ? tokens.name() : name });
  } while (tokens.take(','));
  const of: JinjaTree = { is: 'module', template, seesVariables: readContext(false, parser, reader) };
  return imports.map(({ name, alias }) => ({ is: 'set', names: [alias], value: { is: 'attribute', of, name } }));
}

function readExtends(parser: ExpressionParser, reader: TemplateReader): JinjaStatement {
  const template = parser.expression();
  reader.close(parser);
  return { is: 'extends', template };
}

function readBlock(parser: ExpressionParser, reader: TemplateReader): JinjaStatement {
  const name = parser.tokens.name();
  const isScoped = Boolean(parser.tokens.take('scoped'));
  return { is: 'block', name, isScoped, body: bodyUntil('endblock', parser, reader) };
}
