import { Composer, type CST, type Document, isScalar, Lexer, type ParsedNode, Parser, type YAMLError } from 'yaml';
import { FatalFault, tooDeep } from './faults.ts';
import { asClause, yamlHint } from './hints.ts';
import { DOCUMENT_LIMITS } from './limits.ts';
import { severalDocuments, syntaxError } from './messages.ts';
import type { SourceText } from './source.ts';

/** The one document of a file, with every scalar still text and every alias still a name. */
export function parseYaml(source: SourceText): ParsedNode | null {
  // The library's search for duplicate keys takes quadratic time, so the caller does its own.
  const composer = new Composer({ schema: 'failsafe', uniqueKeys: false, resolveKnownTags: false });
  const documents = [...composer.compose(tokens(source), true, source.text.length)];
  const [error] = documents.flatMap(({ errors }) => errors).sort((a, b) => a.pos[0] - b.pos[0]);
  if (error) throw faultOf(source, error);
  const [first, second] = documents.filter((document) => !isBlank(document));
  if (second) throw new FatalFault(severalDocuments(), source.span(second.range[0], second.range[0] + 3));
  return first?.contents ?? null;
}

const isBlank = ({ contents }: Document.Parsed): boolean =>
  contents === null || (isScalar(contents) && contents.range[0] === contents.range[1]);

/** Stops at deep nesting as it is met, before anything recurses into it. */
function* tokens(source: SourceText): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(source.text)) {
    yield* parser.next(lexeme);
    // The stack also holds the document and the scalar being read.
    if (parser.stack.length > DOCUMENT_LIMITS.nesting + 2) throw tooDeep(source.span(parser.offset - 1));
  }
  yield* parser.end();
}

function faultOf(source: SourceText, error: YAMLError): FatalFault {
  const offset = placeOf(source, error);
  const hint = yamlHint(`${error.code} ${error.message}`, source.lineAt(offset));
  return new FatalFault(syntaxError('YAML', asClause(error.message), hint), source.span(offset));
}

/** An open quote is noticed only where the text runs out; the place to look is where it opened. */
function placeOf(source: SourceText, error: YAMLError): number {
  const noticed = Math.min(error.pos[0], source.text.trimEnd().length);
  const quote = /^Missing closing (.)quote/.exec(error.message)?.[1];
  const opened = quote ? source.text.lastIndexOf(quote, noticed) : -1;
  return opened < 0 ? noticed : opened;
}
