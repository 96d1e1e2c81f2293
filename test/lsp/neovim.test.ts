import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project, ROOT, SCC } from '../support/project.ts';

test('Neovim, set up as the manual says, shows and mends a mistake and finds its way around', async () => {
  const [, setUp] = /```lua\n(local scc\n.*?)```/s.exec(readFileSync(join(ROOT, 'docs/editors.md'), 'utf8'));
  const p = project({
    '100% sure.yaml': 'parent: base.toml\r\nsteps:\r\n  - print: "😀 {prot}"\r\n',
    'base.toml': '[variables.defined]\nport = 80\n',
    'init.lua': setUp,
    'bin/scc': `#!/bin/sh\nexec '${process.execPath}' '${SCC}' "$@"\n`,
  });
  chmodSync(p.path('bin/scc'), 0o755);
  const session = join(import.meta.dirname, 'neovim-session.lua');
  const env = { PATH: `${p.path('bin')}:${process.env.PATH}` };
  const { code, stderr } = await p.spawn(['nvim', '--headless', '-n', '-u', 'init.lua', '-S', session], { env }).done;
  expect(code, stderr).toBe(0);
  expect(JSON.parse(p.read('seen.json'))).toEqual({
    marked: '{prot}',
    fixed: '  - print: "😀 {port}"',
    hover: ['port: integer', '', 'A variable.', '', 'In base.toml:2'],
    definition: 'base.toml: port = 80',
    afterEditOfParent: expect.stringContaining('`port`'),
    outline: ['[Namespace] steps', '[Method] print'],
    menu: ['family'],
    replaced: ['on-f', 'nginx.re'],
  });
});
