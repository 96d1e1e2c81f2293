import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, lstatSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { startLanguageClient } from '../support/language-client.ts';
import { project, ROOT } from '../support/project.ts';
import { inTerminal } from '../support/terminal.ts';

const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

const FILES = {
  's.yaml': 'steps: [{ local: "echo ${{ 6 * 7 }}" }]',
  'library.mts': `
    import { build, check, interpret } from 'scenario-compiler';
    const results = [await check('s.yaml'), await build('s.yaml', { output: 'library.cjs' }), await interpret('s.yaml')];
    console.log(results.map(({ ok }) => ok).join());
  `,
};

/** Packing or installing runs the build, so both work on a copy and leave alone the dist/ that other tests are using. */
function copyOfCheckout(p) {
  const copy = join(p.scratch, 'scc');
  const tracked = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of tracked.filter((name) => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(copy, file));
  return copy;
}

function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}

async function expectWorks(p, prefix) {
  const [scc, installed] = [join(prefix, 'bin/scc'), join(prefix, 'lib/node_modules/scenario-compiler')];
  expect(lstatSync(installed).isDirectory()).toBe(true);
  expect(existsSync(join(installed, 'node_modules'))).toBe(false);
  expect(Number.parseInt(run(prefix, 'du', '-sk', '.'), 10) * 1024).toBeLessThan(25e6);
  // One other character, as in a regex, which esbuild does not escape, makes every command decode the whole file.
  expect(readFileSync(join(installed, 'dist/lib/scc.cjs'), 'utf8').match(/.{0,40}\P{ASCII}/u)?.[0]).toBeUndefined();
  expect(
    readFileSync(join(installed, 'dist/LICENCES.txt'), 'utf8').match(
      /^(ink|react|ssh2|@modelcontextprotocol\/sdk|TypeScript,) /gm,
    ),
  ).toHaveLength(5);

  const printed = async (argv, options) => {
    const { code, stdout, stderr } = await p.spawn(argv, options).done;
    expect(code, stderr).toBe(0);
    return stdout;
  };
  for (const bundle of [p.path('s.cjs'), p.path('s.sh')]) {
    await printed([scc, 'build', 's.yaml', '-o', bundle]);
    expect(await printed([bundle], { cwd: p.away })).toBe('42\n');
  }
  expect(await printed([scc, 'interpret', 's.yaml'])).toBe('42\n');
  await printed([scc, 'init', 'new.toml']);
  expect(await printed([scc, 'completion', 'bash'])).toContain('complete ');
  const stdin = '{"jsonrpc":"2.0","id":1,"method":"tools/list"}\n';
  expect(await printed([scc, 'mcp', 's.yaml'], { stdin })).toContain('"name":"s"');
  const editor = await startLanguageClient([scc, 'lsp', '--stdio'], { folder: p.dir, env: { PATH: process.env.PATH } });
  editor.child.stdin.end();
  expect(editor.initialized.serverInfo.name).toBe('scc');

  const terminal = inTerminal([scc, 'interpret', 's.yaml', '--tui'], { cwd: p.dir });
  await terminal.answer('Dry run', '\x1b');
  expect((await terminal.done).code).toBe(0);

  const web = p.spawn([scc, 'interpret', 's.yaml', '--web']);
  const address = new URL(await addressPrintedBy(web.child));
  for (const path of ['/', '/page.js', '/style.css'])
    expect((await fetch(new URL(path + address.search, address), { redirect: 'manual' })).status, path).toBeLessThan(
      400,
    );
  web.child.kill();
  await web.done;

  link(installed, p.path('node_modules/scenario-compiler'));
  cpSync(p.path('library.mts'), p.path('library.mjs'));
  expect(await printed([process.execPath, 'library.mjs'])).toBe('true,true,true\n');
  // The library's types may need Node's, and no others.
  const nodeTypes = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node'];
  const tsc = [join(ROOT, 'node_modules/.bin/tsc'), '--noEmit', '--strict', '--module', 'nodenext', ...nodeTypes];
  expect(await p.spawn([...tsc, 'library.mts']).done).toMatchObject({ stdout: '', code: 0 });
}

const addressPrintedBy = (child) =>
  new Promise((resolve, reject) => {
    const look = (text) => /http:\S+/.test(text) && resolve(/http:\S+/.exec(text)[0]);
    for (const stream of [child.stdout, child.stderr]) stream.on('data', look);
    child.on('close', () => reject(new Error('it ended without printing an address')));
  });

test('the tarball installs with no network and an empty cache', { timeout: 900_000 }, async () => {
  const p = project(FILES);
  const copy = copyOfCheckout(p);
  link(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  const [{ filename }] = JSON.parse(run(copy, 'npm', 'pack', '--json', '--silent', '--pack-destination', p.away));
  rmSync(copy, { recursive: true });
  const prefix = join(p.scratch, 'prefix');
  run(p.away, 'npm', 'install', '-g', '--offline', '--cache', join(p.scratch, 'cache'), '--prefix', prefix, filename);
  await expectWorks(p, prefix);
});

test('a global install from a git URL works once its clones are gone', { timeout: 900_000 }, async () => {
  const p = project(FILES);
  const copy = copyOfCheckout(p);
  run(copy, 'git', 'init', '-q');
  run(copy, 'git', 'add', '.');
  run(copy, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-qm', 'Copy');
  const prefix = join(p.scratch, 'prefix');
  run(p.away, 'npm', 'install', '-g', '--prefer-offline', '--no-audit', '--prefix', prefix, `git+file://${copy}`);
  rmSync(copy, { recursive: true });
  await expectWorks(p, prefix);
});
