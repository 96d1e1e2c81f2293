import { execFileSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { build } from '../../src/index.ts';
import { startPostgres } from '../support/lab/postgres.ts';
import { project, TARGETS } from '../support/project.ts';
import { diagnose, runDialect } from './support.ts';

const server = await startPostgres();
afterAll(server.stop);

/** A plan with a step for each of `steps`, and a database of its own. */
function setUp(steps, sql, password = '${DB_PASS}') {
  const database = server.database();
  const executor = { type: 'sql', driver: 'postgres', host: '${DB_HOST:-127.0.0.1}', port: server.port };
  const plan = {
    name: 'library',
    version: '1',
    executors: { db: { ...executor, database: '$DB_NAME', username: 'owner', password } },
    steps: steps.map((step, index) => ({ id: `step${index}`, executor: 'db', ...step })),
  };
  const env = { DB_NAME: database.name, DB_PASS: server.password };
  return { files: { 'plan.yml': JSON.stringify(plan), ...sql }, env, rows: database.rows };
}

const filesOf = (...paths) => ({ files: paths.map((path) => ({ path })) });

test.each([...TARGETS, 'converted'])('%s: statements and values arrive as they are written', async (way) => {
  const { files, env, rows } = setUp([filesOf('schema.sql', 'rows.sql')], {
    'schema.sql': `
      CREATE SCHEMA shelf; SET search_path = shelf; -- it's not over; DROP SCHEMA shelf
      CREATE TABLE books_\${SHELF} (id serial, "\${COLUMN}" text);
      /* one /* inside; */ another; */
      CREATE FUNCTION twice(text) RETURNS text AS $body$ SELECT $1 || ';' || $1; $body$ LANGUAGE sql;
      VACUUM;;
    `,
    'rows.sql': `
      INSERT INTO books_$SHELF ("\${COLUMN}") VALUES
        ('\${TITLE}'), (E'\\'\${TITLE}'), ('\${UNSET}|\${UNSET:-none}'), (twice('é')), (':USER {x} $1
      \\echo text')
    `,
  });
  const TITLE = `O'Neil\\'); --`;
  const options = { env: { ...env, SHELF: '7', COLUMN: 'the "title"', TITLE, PGSERVICE: 'absent' } };
  const run = await (way === 'sh' ? project(files).run(way, [], options) : runDialect(way, files, [], options));
  expect(run.code, run.stderr).toBe(0);
  expect(run.stderr).not.toContain('warning');
  expect(rows('SELECT "the ""title""" FROM shelf.books_7 ORDER BY id')).toEqual([
    ...[TITLE, `'${TITLE}`, '|none', 'é;é'],
    ...[':USER {x} $1', '\\echo text'],
  ]);
});

test.each([
  ['none', ['1', '2']],
  ['each', ['1', '2']],
  ['all', ['1']],
])('a failed statement fails the step, and transaction_mode %s keeps %j', async (transaction_mode, kept) => {
  const { files, env, rows } = setUp([{ ...filesOf('a.sql', 'b.sql', 'c.sql'), transaction_mode }, filesOf('c.sql')], {
    'a.sql': 'CREATE TABLE t (n int); INSERT INTO t VALUES (1)',
    'b.sql': 'INSERT INTO t VALUES (2); SELECT 1 / 0; INSERT INTO t VALUES (3);',
    'c.sql': 'INSERT INTO t VALUES (4);',
  });
  const run = await runDialect('interpret', files, [], { env });
  expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining('division by zero') });
  expect(rows('SELECT n FROM t ORDER BY n')).toEqual(kept);
  expect(JSON.parse(run.scenario.read('.plexr_state.json')).completed_steps).toEqual([]);
});

test("psql's own commands are SQL that the server refuses, and a value cannot be SQL", async () => {
  const { files, env, rows } = setUp([filesOf('a.sql')], { 'a.sql': 'SELECT 1;\n\\! touch ran\n' });
  const scenario = project(files);
  const failure = (text) => ({ code: 1, stderr: expect.stringContaining(text) });
  expect(await scenario.run('interpret', [], { env })).toMatchObject(failure('syntax error at or near "\\"'));
  expect(scenario.exists('ran')).toBe(false);
  scenario.write('a.sql', 'CREATE TABLE t AS SELECT ${N}');
  expect(await scenario.run('interpret', [], { env: { ...env, N: '1; SELECT 2' } })).toMatchObject(
    failure('N stands outside quotes in SQL'),
  );
  expect(await scenario.run('interpret', [], { env: { ...env, DB_NAME: '' } })).toMatchObject(failure('needs DB_NAME'));
  expect(await scenario.run('interpret', [], { env: { ...env, DB_PASS: 'wrong' } })).toMatchObject(
    failure('password authentication failed'),
  );
  expect(rows("SELECT 1 FROM pg_tables WHERE tablename = 't'")).toEqual([]);
});

test('a password is in no argument list, output or bundle', async () => {
  const { files, env, rows } = setUp([filesOf('a.sql')], { 'a.sql': "CREATE TABLE t AS SELECT '${DB_PASS}'::text" });
  const psql = execFileSync('sh', ['-c', 'command -v psql'], { encoding: 'utf8' }).trim();
  const scenario = project({ ...files, 'bin/psql': `#!/bin/sh\nps -A -ww -o args= > processes\nexec ${psql} "$@"\n` });
  chmodSync(scenario.path('bin/psql'), 0o755);
  const run = await scenario.run('sh', [], { env: { ...env, PATH: `${scenario.path('bin')}:${process.env.PATH}` } });
  expect([run.code, rows('TABLE t')], run.stderr).toEqual([0, [server.password]]);
  expect(scenario.read('processes')).toContain('--no-psqlrc');
  expect(scenario.read('processes') + run.stdout + run.stderr).not.toContain(server.password.slice(-12));

  const written = setUp([filesOf('a.sql')], { 'a.sql': 'SELECT 1' }, 'tr0ub4dor');
  const other = project(written.files);
  await build('plan.yml', { cwd: other.dir, output: 'plan.cjs' });
  expect(other.read('plan.cjs')).not.toContain('tr0ub4dor');
  const given = { env: { ...written.env, SCC_VAR_DB_PASSWORD: server.password } };
  expect((await other.spawn([process.execPath, 'plan.cjs'], given).done).code).toBe(0);
});

test('mistakes and differences point into the SQL', async () => {
  const files = {
    'plan.yml': `
      name: faulty
      version: 1
      executors:
        db: { type: sql, driver: mysql, host: "", database: d }
      steps:
        - { id: a, executor: db, files: [{ path: a.sql, platform: darwin }, { path: b.sql }] }
        - { id: b, executor: db, files: [{ path: absent.sql }] }
    `,
    'a.sql': "SET ROLE reader;\nSELECT 'pa$word', $$ ${NAME} $$;\nCOPY t FROM stdin;\n",
    'b.sql': "SELECT 'open;\n",
  };
  await expect(await diagnose(files)).toMatchFileSnapshot('messages/plexr-sql.txt');
});

test('a value is refused in a string whose backslashes the SQL has made special', async () => {
  const { files, env, rows } = setUp([filesOf('a.sql', 'b.sql')], {
    'a.sql': "SET standard_conforming_strings = 'off'; CREATE TABLE t (v text)",
    'b.sql': "INSERT INTO t VALUES ('${WORD}')",
  });
  const scenario = project(files);
  const options = { env: { ...env, WORD: "\\'); CREATE TABLE made (); --" } };
  const refused = await scenario.run('interpret', [], options);
  expect(rows("SELECT 1 FROM pg_tables WHERE tablename = 'made'")).toEqual([]);
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining('standard_conforming_strings') });
  scenario.write('b.sql', "INSERT INTO t VALUES (E'${WORD}')");
  const run = await scenario.run('interpret', [], options);
  expect(rows('TABLE t'), run.stderr).toEqual([options.env.WORD]);
});
