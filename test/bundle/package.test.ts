import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project, ROOT } from '../support/project.ts';
import { inTerminal } from '../support/terminal.ts';

const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

const FILES = {
  's.yaml': 'steps: [{ local: "echo ${{ 6 * 7 }}" }]',
  'package.json': '{ "private": true }',
  'library.mjs': `
    import { build, check, interpret } from 'scenario-compiler';
    const results = [await check('s.yaml'), await build('s.yaml', { output: 'library.cjs' }), await interpret('s.yaml')];
    console.log(results.map(({ ok }) => ok).join());
  `,
};

async function expectWorks(p, source) {
  run(p.dir, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  expect(await p.spawn([p.path('node_modules/.bin/scc'), 'build', 's.yaml']).done).toMatchObject({ code: 0 });
  expect(await p.spawn([p.path('dist/s.cjs')], { cwd: p.away }).done).toMatchObject({ code: 0, stdout: '42\n' });
  expect((await p.spawn([process.execPath, 'library.mjs']).done).stdout).toBe('true,true,true\n');
  // These need what is left out of dist/: the templates, the SDK, Ink and React.
  const scc = p.path('node_modules/.bin/scc');
  expect(await p.spawn([scc, 'init', 'new.toml']).done).toMatchObject({ code: 0 });
  const stdin = '{"jsonrpc":"2.0","id":1,"method":"tools/list"}\n';
  expect((await p.spawn([scc, 'mcp', 's.yaml'], { stdin }).done).stdout).toContain('"name":"s"');
  const terminal = inTerminal([scc, 'interpret', 's.yaml', '--tui'], { cwd: p.dir });
  await terminal.answer('Dry run', '\x1b');
  expect((await terminal.done).code).toBe(0);
  expect(p.exists('node_modules/scenario-compiler/dist/types/index.d.ts')).toBe(true);
}

// Packing or installing runs the build, so both work on a copy and leave alone the dist/ that other tests are using.
test('installed from a git URL or from npm pack, scc builds a bundle that runs', { timeout: 400_000 }, async () => {
  const p = project(FILES);
  const copy = join(p.scratch, 'scc');
  const tracked = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of tracked.filter((name) => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(copy, file));
  run(copy, 'git', 'init', '-q');
  run(copy, 'git', 'add', '.');
  run(copy, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-qm', 'Copy');
  await expectWorks(p, `git+file://${copy}`);

  // The same project keeps scc's dependencies, and the copy borrows this checkout's.
  rmSync(p.path('node_modules/scenario-compiler'), { recursive: true });
  rmSync(p.path('new.toml'));
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  for (const file of ['dist/checker.cjs', 'dist/checker.bytecode']) cpSync(join(ROOT, file), join(copy, file));
  const [{ filename }] = JSON.parse(run(copy, 'npm', 'pack', '--json', '--silent'));
  await expectWorks(p, join(copy, filename));
});
