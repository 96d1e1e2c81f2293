import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project, ROOT } from '../support/project.ts';

const FOLDER = {
  'index.ts': `
    import code from './run.sh';
    export default {
      summary: 'Count the lines of a file.',
      fields: { name: { type: 'path', required: true, help: 'The file.' } },
      result: { lines: { type: 'integer', help: 'How many.' }, empty: { type: 'boolean', help: 'None.' } },
      traits: {},
      code,
    };`,
  'run.sh': `
    result lines $(($(wc -l <"$name")))
    if [ -s "$name" ]; then result empty false; else result empty true; fi`,
};

const SCENARIO = `
  server: { transport: local }
  tasks: { count: { hosts_file: { name: "{env:SCRATCH}/three" } } }
  steps:
    - hosts_file
    - print: \${{ steps.hosts_file.lines + 1 }} \${{ !steps.hosts_file.empty }}
`;

test('one new folder and one line in the index make an operation work everywhere', async () => {
  const p = project({
    's.yaml': SCENARIO,
    'wrong.yaml': SCENARIO.replace('.lines + 1', '.line').replace('name:', 'nam:'),
  });
  const copy = join(p.home, 'scc');
  for (const part of ['src', 'scripts', 'templates', 'examples', 'package.json', 'tsconfig.json', 'LICENSE'])
    cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  mkdirSync(join(copy, 'src/operations/count'));
  for (const [name, text] of Object.entries(FOLDER)) writeFileSync(join(copy, 'src/operations/count', name), text);
  appendFileSync(join(copy, 'src/operations/index.ts'), "export { default as count } from './count/index.ts';\n");
  execFileSync(process.execPath, ['scripts/build.mjs'], { cwd: copy });

  const scc = (...args) => p.spawn([process.execPath, join(copy, 'dist/scc.cjs'), ...args]).done;
  writeFileSync(join(p.scratch, 'three'), 'a\nb\nc\n');
  expect((await scc('schema')).stdout).toContain('Count the lines of a file.');
  const { stderr } = await scc('check', 'wrong.yaml');
  expect(stderr).toContain('did you mean `name`?');
  expect(stderr).toContain('did you mean `lines`?');
  expect(await scc('interpret', 's.yaml', '-q')).toMatchObject({ code: 0, stdout: '4 true\n' });
  for (const bundle of ['s.cjs', 's.sh']) {
    expect(await scc('build', 's.yaml', '-o', bundle)).toMatchObject({ code: 0 });
    expect(p.read(bundle)).not.toContain('ensure_directory');
    expect(await p.spawn([p.path(bundle), '-q']).done).toMatchObject({ code: 0, stdout: '4 true\n' });
    expect(await scc('inspect', bundle)).toMatchObject({ code: 0, stdout: expect.stringContaining('1 count') });
  }
});
