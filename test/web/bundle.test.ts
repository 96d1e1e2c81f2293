import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lab } from '../support/lab.ts';
import { project } from '../support/project.ts';
import { CHROMIUM, open, shareBrowser } from './browser.ts';

describe.skipIf(!CHROMIUM)('a downloaded bundle', { timeout: 180_000 }, () => {
  shareBrowser();

  test('says what it lacks as scc build does, and deploys over SSH', async () => {
    const server = await lab();
    const files = project({
      's.yaml': `
        parent: lab.yaml
        env_files: [{ path: app.env, optional: true }]
        variables: { defined: { tag: written } }
        steps:
          - sftp_copy: { source: app.txt, destination: '{env:SCRATCH}/{env:COPY}' }
          - remote: 'echo {tag} as $(id -un) over \${SSH_CONNECTION%% *}'
      `,
      'lab.yaml': server.parent(),
      'app.env': 'REGION=north\n',
      'app.txt': 'the application\n',
    });
    const { page, button, download } = await open(files, ['s.yaml', '--var', 'tag=hush-given'], server.env);
    await button('Download a bundle…').click();
    const bundles = { node: await download('For Node') };
    const notes = await page.locator('.notes').textContent();
    bundles.sh = await download('For a POSIX shell');

    const built = await files.scc(['build', 's.yaml'], { env: server.env });
    const said = built.stderr.split('\n').filter((line) => /^ {2}(?!wrote)/.test(line));
    expect(said.join('\n')).toMatch(/read at run time:\n.*app\.env/);
    expect(notes.split('\n')).toEqual([
      ...said.map((line) => line.slice(2)),
      'given to this page, and not in the bundle:',
      '  tag: from --var',
      '  help: to build a value in, use scc build --var NAME=VALUE',
    ]);

    files.write('app.txt', 'changed since\n');
    for (const [target, path] of Object.entries(bundles)) {
      const command = [target === 'node' ? process.execPath : 'sh', path, ...server.args];
      const { code, stdout, stderr } = await files.spawn(command, { env: { ...server.env, COPY: target } }).done;
      expect(code, stderr).toBe(0);
      expect(stdout).toContain(`written as ${server.target().username} over 127.0.0.1`);
      expect(readFileSync(join(files.scratch, target), 'utf8')).toBe('the application\n');
    }
  });
});
