import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { isRoot, lab, makeKey } from '../support/lab.ts';
import { project, TARGETS } from '../support/project.ts';
import { build } from './support.ts';

const NODES = join(inject('ownCache'), 'scc-test-nodes/node_modules');
const hasNamespaces = isRoot && spawnSync('unshare', ['--net', '--mount', 'true']).status === 0;

const DEPLOY = {
  's.yaml': `
    parent: lab.yaml
    steps:
      - sftp_copy: { source: site, destination: "{env:SCRATCH}/site" }
      - write: { content: { id: "{uuid}" }, destination: "{env:SCRATCH}/facts.yaml" }
      - remote: { script: report.sh }
        env: { DIR: "{env:SCRATCH}" }
        capture: { name: page, as: lines }
      - print: \${{ page.map((line) => line.toUpperCase()).join() }}
  `,
  'site/index.html': 'hello\n',
  'report.sh': 'cat "$DIR/site/index.html"\n',
};

describe.each(['oldest', 'newest'])('the %s Node', (name) => {
  const node = join(NODES, name, 'bin/node');
  test.skipIf(!existsSync(node))('runs a bundle, without warnings', async () => {
    const l = await lab();
    const { spawn, file, away, scratch } = await build({ ...DEPLOY, 'lab.yaml': l.parent() });
    const run = await spawn([node, file, '-q', ...l.args], { cwd: away, env: l.env }).done;
    expect(run).toMatchObject({ code: 0, stdout: 'HELLO\n', stderr: '' });
    expect(readFileSync(join(scratch, 'facts.yaml'), 'utf8')).toMatch(/^id: [\da-f-]{36}\n$/);
  });
});

test('no part of the runtime calls a built-in that Node 18.0 lacks', () => {
  const runtime = readFileSync(join(import.meta.dirname, '../../dist/runtime.json'), 'utf8');
  const newer =
    /\.(toReversed|toSorted|toSpliced|toWellFormed|isWellFormed|withResolvers|fromAsync)\(|URL\.(canParse|parse)\(/g;
  expect(runtime).toContain('.findLast(');
  expect(runtime.match(newer)).toBeNull();
});

describe.each(TARGETS.filter((target) => target !== 'interpret'))('%s', (target) => {
  test.skipIf(!hasNamespaces)(
    'deploys with no sources and no network, from read-only media with a noexec TMPDIR',
    async () => {
      const l = await lab();
      const p = project(DEPLOY);
      const hostKey = makeKey(join(p.home, 'host-key'));
      writeFileSync(join(p.home, 'known'), `[127.0.0.1]:2222 ${readFileSync(`${hostKey}.pub`)}`);
      writeFileSync(
        join(p.home, 'sshd_config'),
        `ListenAddress 127.0.0.1:2222\nHostKey ${hostKey}\nPidFile none\nUsePAM no\nStrictModes no\n`,
      );
      p.write('lab.yaml', l.parent({}, { port: 2222 }));
      const command = await p.command(target);
      rmSync(p.dir, { recursive: true });
      // The new network has only a loopback of its own, and the server ends with the new process tree.
      const script = `
      set -e
      ip link set lo up
      /usr/sbin/sshd -f "$HOME/sshd_config"
      until ss -Hltn | grep -q :2222; do sleep 0.05; done
      mount --bind -o ro "$PWD" "$PWD" && cd "$PWD" && test ! -w .
      mkdir "$TMPDIR" && mount -t tmpfs -o noexec tmpfs "$TMPDIR"
      PATH=$BARE_PATH "$@" --known-hosts "$HOME/known"`;
      const env = { ...l.env, TMPDIR: join(p.home, 'tmp'), BARE_PATH: pathWithoutNode(p.home) };
      const isolated = [
        'unshare',
        '--net',
        '--mount-proc',
        '--pid',
        '--kill-child',
        'sh',
        '-c',
        script,
        'sh',
        ...command,
      ];
      expect(await p.spawn(isolated, { cwd: p.away, env }).done).toMatchObject({ code: 0, stdout: 'HELLO\n' });
    },
  );
});

function pathWithoutNode(home) {
  const folder = join(home, 'bin');
  execFileSync('sh', ['-c', 'mkdir "$1" && ln -s /usr/bin/* "$1" && rm -f "$1/node" "$1/nodejs"', 'sh', folder]);
  return folder;
}

test("neither a bundle nor scc loads ssh2's optional add-ons from the disk", async () => {
  const l = await lab();
  const { spawn, scc, file, away } = await build({
    's.yaml': 'parent: lab.yaml\nsteps: [{ remote: echo hi }]',
    'lab.yaml': l.parent(),
  });
  for (const stray of ['node_modules/cpu-features/index.js', 'crypto/build/Release/sshcrypto.node/index.js']) {
    mkdirSync(dirname(join(away, stray)), { recursive: true });
    writeFileSync(join(away, stray), 'console.log("stray")');
  }
  const env = { ...l.env, NODE_PATH: join(away, 'node_modules') };
  const ran = { code: 0, stdout: 'hi\n' };
  expect(await spawn([process.execPath, file, ...l.args], { cwd: away, env }).done).toMatchObject(ran);
  expect(await scc(['interpret', 's.yaml', ...l.args], { env })).toMatchObject(ran);
});
