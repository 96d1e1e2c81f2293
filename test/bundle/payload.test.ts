import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { examine } from '../../src/bundle/inspect/examine.ts';
import { project, TARGETS } from '../support/project.ts';
import { build } from './support.ts';

const SERVER = 'server: { transport: local }\n';
const upload = (source, more = '') => `{ sftp_copy: { source: "${source}", destination: out/${more} } }`;
const steps = (...list) => `${SERVER}steps:\n${list.map((step) => `  - ${step}\n`).join('')}`;
const empty = (...names) => Object.fromEntries(names.map((name) => [name, name]));

test('sources known through variables, choices, loops, hosts and sequences travel, and no others', async () => {
  const { embedded, manifest, said } = await build({
    's.yaml': `
      hosts:
        web: { variables: { role: front } }
        db: { variables: { role: back } }
      embed: ["extra/*.txt"]
      env_files: [app.env]
      variables:
        required: { size: { choices: [s, m, l] }, archive: { type: path, default: unused } }
        defined: { dir: conf, role: unused }
      sequences:
        send: { private: true, inputs: { name: {} }, steps: [${upload('conf/{name}')}] }
      steps:
        - hosts: all
          steps:
            - { when: 'size !== "l"', sftp_copy: { source: "{dir}/{size}", destination: out/ } }
            - { for_each: [a, b], sftp_copy: { source: "conf/{item}", destination: out/ } }
            - ${upload('conf/{role}')}
            - { sequence: send, with: { name: passed } }
            - ${upload('{archive}')}
            - ${upload('site', ', exclude: "*.tmp"')}
            - ${upload('unused', ', embed: false')}
            - remote: { script: run.sh }
        - print: "{role}"
    `,
    ...empty(...['s', 'm', 'l', 'a', 'b', 'front', 'back', 'passed', 'unused'].map((name) => `conf/${name}`)),
    ...empty('extra/1.txt', 'site/i', 'site/x.tmp', 'unused', 'run.sh', 'app.env'),
  });
  expect(said).toBe('');
  expect(embedded.join(' ')).toBe(
    'conf/a conf/b conf/back conf/front conf/m conf/passed conf/s extra/1.txt run.sh site site/i',
  );
  expect(manifest.readAtRunTime).toEqual([
    { path: '{archive}', why: 'it depends on the input `archive`' },
    { path: 'unused', why: 'it has `embed = false`' },
    { path: 'app.env', why: 'it is an env file that `embed` does not name' },
  ]);
});

test.each([
  ['{ local: make }', true],
  ['{ local: "echo $(make)" }', true],
  ['{ local: \'echo "a $(make)"\' }', true],
  ['{ local: "date > out/app.tar" }', true],
  ['{ local: \'date >> "$LOG"\' }', true],
  ['{ local: [tar, cf, x, y] }', true],
  ['{ write: { content: x, destination: out/app.tar } }', true],
  ['{ sftp_fetch: { source: /x, destination: out/ } }', true],
  ['{ local: \'echo "a; make > b" 2>&1; test -f x || exit 1\' }', false],
  ['{ local: \'date >> "$SCRATCH/log"\' }', false],
  ['{ write: { content: x, destination: notes.txt } }', false],
  ['{ remote: make }', false],
])('after %s a source might be made: %s', async (step, mightMake) => {
  const { said } = await build({ 's.yaml': steps(step, upload('out/app.tar')), 'out/app.tar': '' });
  expect(said.includes('E602')).toBe(mightMake);
});

test('`embed` settles a source that might be stale, and one that is yet to be made is left for the run', async () => {
  const { embedded, manifest } = await build({
    's.yaml': `embed: [listed]\n${steps(upload('first'), '{ local: make }', upload('yes', ', embed: true'), upload('listed'), upload('made'))}`,
    ...empty('first', 'yes', 'listed'),
  });
  expect(embedded).toEqual(['first', 'listed', 'yes']);
  expect(manifest.readAtRunTime).toEqual([{ path: 'made', why: 'an earlier step may make it' }]);
});

test('a step that is written later counts in a loop and beside it', async () => {
  for (const wrapper of ['for_each: [1, 2], steps', 'parallel']) {
    const { said } = await build({ 's.yaml': steps(`{ ${wrapper}: [${upload('a')}, { local: make }] }`), a: '' });
    expect(said).toContain('E602');
  }
});

test('every fault is reported at once, and nothing is written', async () => {
  const { said, away } = await build({
    's.yaml': `embed: ["*.none"]\n${steps(
      upload('absent'),
      '{ remote: { script: absent.sh } }',
      '{ remote: { script: folder } }',
      upload('{env:FILE}', ', embed: true'),
      '{ local: make }',
      upload('stale'),
    )}`,
    ...empty('stale', 'folder/x'),
  });
  expect(said).toMatchInlineSnapshot(`
    "error[E604]: cannot find *.none: looked for PROJECT/*.none
     --> s.yaml:1:9
      |
    1 | embed: ["*.none"]
      |         ^^^^^^^^
      = help: a file to embed must exist when the bundle is built: correct the path, or make the file first

    error[E601]: cannot find absent: looked for PROJECT/absent
     --> s.yaml:4:28
      |
    4 |   - { sftp_copy: { source: "absent", destination: out/ } }
      |                            ^^^^^^^^
      = help: correct the path, or write \`embed = false\` to read it where the scenario runs

    error[E601]: cannot find absent.sh: looked for PROJECT/absent.sh
     --> s.yaml:5:25
      |
    5 |   - { remote: { script: absent.sh } }
      |                         ^^^^^^^^^
      = help: correct the path; it is relative to the file that names it

    error[E605]: folder is not one file
     --> s.yaml:6:25
      |
    6 |   - { remote: { script: folder } }
      |                         ^^^^^^

    error[E603]: this cannot be embedded, because its path depends on the environment
     --> s.yaml:7:29
      |
    7 |   - { sftp_copy: { source: "{env:FILE}", destination: out/, embed: true } }
      |                             ^^^^^^^^^^
      = help: write the path out, give an input \`choices\`, or name the possible files with a glob in the top-level \`embed\`

    error[E602]: stale exists now, but an earlier step might make it again, so this copy could be stale
     --> s.yaml:9:28
      |
    9 |   - { sftp_copy: { source: "stale", destination: out/ } }
      |                            ^^^^^^^
    note: this step may run first
     --> s.yaml:8:5
      |
    8 |   - { local: make }
      |     ---------------
      = help: write \`embed = false\` to send what the run makes, or \`embed = true\` to send the copy that is here now

    6 errors
    "
  `);
  expect(readdirSync(away)).toEqual([]);
});

test('a build never writes over a source, and never embeds its own output', async () => {
  const clash = await build({ 's.yaml': steps(upload('app.cjs')), 'app.cjs': 'mine' }, { output: 'app.cjs' });
  expect(clash.said).toMatchInlineSnapshot(`
    "error[E606]: app.cjs is a source, and the build would write over it
     --> s.yaml:3:28
      |
    3 |   - { sftp_copy: { source: "app.cjs", destination: out/ } }
      |                            ^^^^^^^^^
      = help: give the bundle another name with -o

    1 error
    "
  `);
  expect(clash.read('app.cjs')).toBe('mine');

  const p = project({ 's.yaml': steps(upload('.')) });
  await p.scc(['build', 's.yaml']);
  const first = p.read('dist/s.cjs');
  expect((await p.scc(['build', 's.yaml'])).code).toBe(0);
  expect(p.read('dist/s.cjs')).toBe(first);
});

test('a missing folder of packages leads to scc vendor', async () => {
  const scenario = 'server: { host: web }\nsteps: [{ sudo: true, package: { name: jq, from: debs } }]';
  const { stderr } = await project({ 's.yaml': scenario }).check();
  expect(stderr).toMatch(/E601.*help: correct the path, or fetch the packages with `scc vendor`\n/s);
});

test('scc check reports a source only when it is certain to be missing', async () => {
  const uncertain = [`{ when: 'exists("a")', steps: [${upload('a')}] }`, '{ local: make }', upload('b')];
  const { code, stderr } = await project({ 's.yaml': steps(upload('absent'), ...uncertain) }).check();
  expect([code, stderr.match(/E6\d\d.*?:.*?:/g)]).toEqual([2, ['E601]: cannot find absent:']]);
});

describe.each(TARGETS)('%s', (target) => {
  test("a transport's program is looked for before the first step", async () => {
    const scenario = 'server: { transport: [no-such-tool, exec] }\nsteps: [{ local: echo began }, { remote: id }]';
    const { code, stdout, stderr } = await project({ 's.yaml': scenario }).run(target);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toContain('no-such-tool');
  });

  test('a local file that an input names is looked for before the first step', async () => {
    const scenario = `variables: { required: { archive: { type: path } } }\n${steps('{ local: echo began }', upload('{archive}'))}`;
    const { code, stdout, stderr } = await project({ 's.yaml': scenario }).run(target, ['--var', 'archive=absent.tar']);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toContain('cannot find absent.tar');
  });
});

test('--extract gives back modes, links and empty folders, and stays inside its folder', async () => {
  const bytes = Buffer.from(Array.from({ length: 700_001 }, (_, index) => index % 251));
  const { runBundle, away } = await build(
    { 'deploy/s.yaml': steps(upload('../site')), 'site/data': bytes, 'site/zero': '' },
    {
      prepare(p) {
        chmodSync(p.path('site/data'), 0o640);
        mkdirSync(p.path('site/empty'));
        symlinkSync('/etc', p.path('site/link'));
      },
    },
  );
  expect(await runBundle(['--extract', 'x'])).toMatchObject({ code: 0, stderr: 'extracted 2 embedded files to x\n' });
  const site = join(away, 'x/_up_/site');
  expect(readdirSync(site)).toEqual(['data', 'empty', 'link', 'zero']);
  expect(readFileSync(join(site, 'data')).equals(bytes)).toBe(true);
  expect([statSync(join(site, 'data')).mode & 0o777, readlinkSync(join(site, 'link'))]).toEqual([0o640, '/etc']);
  expect(await runBundle(['--extract', 'x'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('x is not empty'),
  });
});

test('a large payload is a second file, which must be the right one', async () => {
  const big = Buffer.alloc(32 * 1024 * 1024 + 1, 'abc');
  const { runBundle, away, text, spawn } = await build({
    's.yaml': steps('{ local: echo began }', upload('big')),
    big,
  });
  const payload = join(away, 'bundle.payload');
  expect(text.length).toBeLessThan(1_000_000);
  expect((await spawn(['sha256sum', '-c', 'bundle.cjs.sha256'], { cwd: away }).done).stdout).toBe(
    'bundle.cjs: OK\nbundle.payload: OK\n',
  );
  expect((await runBundle(['--local'])).code).toBe(0);
  expect(readFileSync(join(away, 'out/big')).equals(big)).toBe(true);
  symlinkSync('bundle.cjs', join(away, 'latest.cjs'));
  expect((await examine(join(away, 'latest.cjs'))).problems).toEqual([]);

  const bytes = readFileSync(payload);
  for (const [wrong, problem] of [
    [bytes.subarray(0, -1), "and this bundle's payload has"],
    [Buffer.from(bytes).fill('z', 5000, 5001), 'does not hold the big that this bundle was built with'],
  ]) {
    writeFileSync(payload, wrong);
    expect(await runBundle(['--local'])).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(problem),
    });
  }
});
