import { type Node, type ScalarNode, spanWithin } from '../../../../files/documents/node.ts';
import type { Span } from '../../../../program/index.ts';
import { differs, malformed } from '../../../diagnostics/catalogue/dialects.ts';
import type { DialectContext } from '../../dialect.ts';
import { call } from '../../kit/expr.ts';
import { reporting } from '../../kit/faults.ts';
import { lenientFields } from '../../kit/lenient-fields.ts';
import { failingForMissingFile } from '../../kit/missing-file.ts';
import { toIdentifier } from '../../kit/names.ts';
import { type Draft, type DraftTable, template } from '../../kit/native.ts';
import { substitute } from '../../kit/template.ts';
import { asSecretInput } from '../../kit/written-secret.ts';
import { ENV_REFERENCE, envValue, nameIn } from './environment.ts';
import { findFile } from './find-file.ts';
import { psqlInput, type QuotedStatement, quoted, quoteStatement } from './psql-input.ts';
import { type ExecutorFile, type ExecutorStep, filled } from './read-step.ts';
import { codeOf, splitStatements } from './statements.ts';

const KEYS = ['type', 'driver', 'host', 'port', 'database', 'username', 'password', 'sslmode'] as const;

const PSQL = [
  // Either would lead to another server than the plan's.
  ...['env', '-u', 'PGSERVICE', '-u', 'PGHOSTADDR'],
  ...['psql', '--no-psqlrc', '--no-password', '--tuples-only', '--no-align', '--set=ON_ERROR_STOP=1'],
  // A longer message quotes a piece of the statement, which may be a piece of a secret.
  '--set=VERBOSITY=terse',
];

const CHANGES_SESSION = /^(?:SET\s+(?!\s|LOCAL\b|TRANSACTION\b|CONSTRAINTS\b)|CREATE\s+TEMP)/i;

const STRING_SETTING =
  /^\s*(?:RE)?SET\s+(?:\w+\s+)?"?standard_conforming_strings"?(?<on>\s*(?:=|TO)\s*'?(?:on|true)\b)?/i;

/** What a step's statements have done to its session so far. */
interface SqlSession {
  /** The statements whose effect ends with it. */
  changes: Span[];
  /** A backslash may be special in a plain string. */
  hasEscapes?: boolean;
}

/** Each step is one session of psql. A password that is written out is added to `inputs`. */
export function sqlExecutor(
  name: string,
  settings: Node,
  inputs: Map<string, DraftTable>,
  context: DialectContext,
): (step: ExecutorStep) => DraftTable[] {
  const { diagnostics } = context;
  const env = connection(name, settings, inputs, context);
  const sessionChanges: Span[] = [];
  return ({ files, hasTransactions }) => {
    for (const at of sessionChanges.splice(0)) {
      const help = 'Plexr keeps one connection for later steps: repeat the statement in those that need it';
      diagnostics.report(differs('this lasts only to the end of its step', help), at);
    }
    const missing = files.filter(({ path }) => !findFile([path.text], context));
    if (missing.length > 0) return missing.map(({ path }) => failingForMissingFile(path, diagnostics));
    const session: SqlSession = { changes: sessionChanges };
    const statements = files.flatMap((file) => {
      const own = statementsOf(file, session, context);
      const heading = [quoted(`SELECT ${quoted(`${file.path.text}:`)}`)];
      return hasTransactions ? [heading, [quoted('BEGIN')], ...own, [quoted('COMMIT')]] : [heading, ...own];
    });
    const description = files.map(({ path }) => path.text).join(', ');
    return [{ description, env, local: PSQL, stdin: template(...psqlInput(statements)) }];
  };
}

/** All goes to psql in its environment, so that no other user can see the password. */
function connection(name: string, node: Node, inputs: Map<string, DraftTable>, context: DialectContext): DraftTable {
  const { diagnostics } = context;
  const settings = lenientFields(node, 'an sql executor', KEYS, diagnostics);
  const driver = settings.required('driver');
  if (driver && driver.text !== 'postgres')
    diagnostics.report(malformed(`there is no driver \`${driver.text}\``, 'Plexr has only postgres'), driver.span);
  // psql would take an empty setting for its default, and so reach another database.
  const setting = (value: ScalarNode | undefined): Draft =>
    value &&
    substitute(value, ENV_REFERENCE, (reference) =>
      envValue(reference, context, call('fail', `the executor ${name} needs ${nameIn(reference)} in the environment`)),
    );
  const [host, database, username] = (['host', 'database', 'username'] as const).map((key) => {
    const value = settings.required(key);
    if (value?.text === '') diagnostics.report(malformed(`\`${key}\` is empty`, 'give it a value'), value.span);
    return setting(value);
  });
  const password = filled(settings.scalar('password'));
  return {
    PGHOST: host,
    PGPORT: setting(filled(settings.scalar('port'))) ?? '5432',
    PGDATABASE: database,
    PGUSER: username,
    PGPASSWORD: password && passwordOf(name, password, inputs, context),
    PGSSLMODE: setting(filled(settings.scalar('sslmode'))) ?? 'disable',
    PGCONNECT_TIMEOUT: '5',
    PGCLIENTENCODING: 'UTF8',
  };
}

function passwordOf(
  name: string,
  written: ScalarNode,
  inputs: Map<string, DraftTable>,
  context: DialectContext,
): Draft {
  const password = substitute({ ...written, value: written.text }, ENV_REFERENCE, (reference) =>
    envValue(reference, context),
  );
  const spelledOut = written.text.replace(ENV_REFERENCE, '$<fallback>');
  if (spelledOut === '') return password;
  context.diagnostics.hide(written.text);
  return asSecretInput(`${toIdentifier(name)}_password`, password, inputs);
}

function statementsOf(
  { path, platform }: ExecutorFile,
  session: SqlSession,
  context: DialectContext,
): QuotedStatement[] {
  const { files, diagnostics } = context;
  if (platform)
    diagnostics.report(differs('Plexr runs an SQL file on every platform', 'remove `platform`'), platform.span);
  const file = files.read(findFile([path.text], context) ?? path.text, path.span)?.scalar();
  if (!file) return [];
  const statements = reporting('Plexr', diagnostics)(path.span, () => splitStatements(file)) ?? [];
  return statements.map((statement) => {
    const code = codeOf(statement);
    const at = (): Span => {
      const first = statement.find(({ kind, text }) => kind === 'code' && text.trim() !== '');
      return first ? spanWithin(file, first.start + first.text.search(/\S/), code.search(/\s|$/)) : file.span;
    };
    if (CHANGES_SESSION.test(code)) session.changes.push(at());
    if (session.hasEscapes && statement.some(({ kind, text }) => kind === 'string' && text.match(ENV_REFERENCE))) {
      const problem = "unless standard_conforming_strings is on, a value could end the '…' that it stands in";
      diagnostics.report(malformed(problem, "write that string as E'…'"), at());
    }
    const setting = STRING_SETTING.exec(statement.map(({ kind, text }) => (kind === 'comment' ? ' ' : text)).join(''));
    if (setting) session.hasEscapes = setting.groups?.on === undefined;
    if (/^COPY\b.*\bFROM\s+STDIN\b/is.test(code))
      diagnostics.report(malformed('Plexr sends no data to `COPY … FROM STDIN`', 'write INSERT statements'), at());
    return quoteStatement(statement, file, context);
  });
}
