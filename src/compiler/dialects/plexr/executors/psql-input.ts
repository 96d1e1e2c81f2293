import { type ScalarNode, spanWithin } from '../../../../files/documents/node.ts';
import type { Expr } from '../../../../program/index.ts';
import { differs } from '../../../diagnostics/catalogue/dialects.ts';
import type { DialectContext } from '../../dialect.ts';
import { call, conditional, method, regex } from '../../kit/expr.ts';
import { ENV_REFERENCE, envValue, nameIn } from './environment.ts';
import type { SqlToken } from './statements.ts';

/** An SQL expression whose value is the text of a statement. */
export type QuotedStatement = (string | Expr)[];

const doubled = (text: string): string => text.replaceAll("'", "''");

export const quoted = (text: string): string => `'${doubled(text)}'`;

/**
 * psql would act on a `\command` or a `:variable` among plain statements. So it gets them as the rows of a query, and
 * `\gexec` sends each row to the server as it is, on its own.
 */
export const psqlInput = (statements: QuotedStatement[]): (string | Expr)[] => [
  // Every quote here counts on a backslash being an ordinary character, whatever the server's default is.
  '\\set QUIET on\nSET standard_conforming_strings = on;\n\\set QUIET off\n',
  'SELECT unnest(ARRAY[\n',
  ...statements.flatMap((statement, index) => (index > 0 ? [',\n', ...statement] : statement)),
  '\n]) \\gexec\n',
];

/** What is doubled in a value, so that it cannot end the quotes that it stands in. */
const SPECIAL: Partial<Record<SqlToken['kind'], string[]>> = { string: ["'"], escapes: ['\\', "'"], name: ['"'] };
const REFERENCE_OR_ESCAPE = new RegExp(`\\\\.|${ENV_REFERENCE.source}`, 'gs');

/** With the environment's values in it, none of which can become SQL. */
export function quoteStatement(statement: SqlToken[], file: ScalarNode, context: DialectContext): QuotedStatement {
  const parts: QuotedStatement = [];
  let literal = '';
  for (const token of statement) {
    let position = 0;
    for (const reference of referencesIn(token, file, context)) {
      literal += token.text.slice(position, reference.index);
      parts.push(`${quoted(literal)} || `, ...quoteValue(reference, token, context), ' || ');
      literal = '';
      position = reference.index + reference[0].length;
    }
    literal += token.text.slice(position);
  }
  return [...parts, quoted(literal)];
}

function referencesIn({ kind, text, start }: SqlToken, file: ScalarNode, context: DialectContext): RegExpExecArray[] {
  if (kind === 'comment') return [];
  const references = [...text.matchAll(kind === 'escapes' ? REFERENCE_OR_ESCAPE : ENV_REFERENCE)].filter(nameIn);
  for (const { 0: written, index, groups } of references) {
    const warn = (message: string, help: string): void =>
      context.diagnostics.report(differs(message, help), spanWithin(file, start + index, written.length));
    if (kind === 'dollars' && groups?.braced)
      warn('between dollar quotes, this is not read from the environment', "write the text in '…'");
    if (kind !== 'dollars' && kind !== 'code' && groups?.bare)
      warn(
        'this is read from the environment, though it stands in quotes',
        "put the name in braces if that is meant; E'\\$' is a plain $",
      );
  }
  return kind === 'dollars' ? [] : references;
}

/** The server does the doubling, so that a secret travels in a form that is masked. */
function quoteValue(reference: RegExpExecArray, { kind }: SqlToken, context: DialectContext): QuotedStatement {
  const value = envValue(reference, context);
  const special = SPECIAL[kind];
  if (special) {
    const doublings = special.map((mark) => `, ${quoted(mark)}, ${quoted(mark + mark)})`);
    return ['replace('.repeat(special.length), call('sql', value), ...doublings];
  }
  const refusal = `${nameIn(reference)} stands outside quotes in SQL, so it may hold only letters, digits, _ and .`;
  return [call('sql', conditional(method(regex('^[\\w.]*$', ''), 'test', value), value, call('fail', refusal)))];
}
