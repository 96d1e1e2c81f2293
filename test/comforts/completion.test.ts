import { chmodSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.ts';
import { complete } from '../../src/cli/completion/complete.ts';
import { project, SCC } from '../support/project.ts';
import { inTerminal } from '../support/terminal.ts';

const SCENARIO = `
  hosts: { web1: { tags: [front] } }
  environments: { staging: {}, production: {} }
  variables:
    required:
      colour: { choices: [teal, "deep red"] }
      archive: { type: path }
      pin: { secret: true, choices: ["1234"] }
  sequences:
    release:
      inputs: { version: {} }
      steps: [{ name: ship, tags: [slow], local: "echo {misspelt}" }]
    report: { steps: [{ local: "true" }] }
    rescue: { private: true, steps: [{ local: "true" }] }
`;

test.each([
  ['in', ['interpret', 'inspect', 'init']],
  ['init f', ['fleet']],
  ['completion ', ['bash', 'zsh', 'fish']],
  ['build --ta', ['--target']],
  ['graph --format=m', ['--format=mermaid']],
  ['run FILE re', ['release', 'report']],
  ['run FILE release ', []],
  ['check FILE --env ', ['staging', 'production']],
  ['run FILE release -r ', ['colour=', 'archive=', 'pin=', 'version=']],
  ['run FILE report --var v', []],
  ['run FILE --var "colour=deep ', ['colour=deep red']],
  ['run FILE --var pin=', []],
  ['run FILE --only ship,sl', ['ship,slow']],
  ['-c FILE --limit ', ['web1', 'front']],
  ['run missing.yaml --var ', []],
])('"scc %s" offers %j', async (line, words) => {
  const file = project({ 'a b.yaml': SCENARIO }).path('a b.yaml');
  const answer = await complete(`scc ${line.replace('FILE', `'${file}'`)}`, COMMANDS);
  expect([...answer.matchAll(/^word\t([^\t]*)/gm)].map(([, word]) => word)).toEqual(words);
});

const SHELLS = {
  bash: [['bash', '--norc'], 'source <(scc completion bash)'],
  zsh: [['zsh', '-f'], 'autoload compinit; compinit -uD; source <(scc completion zsh)'],
  fish: [['fish', '--no-config'], 'scc completion fish | source'],
};

describe.each(Object.keys(SHELLS))('%s', (shell) => {
  test('Tab fills in a file, an entry point, inputs and their values', async () => {
    // Any other command only shows the words that it got.
    const scc = `#!/bin/sh\n[ "$1" = completion ] && exec '${process.execPath}' '${SCC}' "$@"\nprintf '<%s>' "$@"\n`;
    const p = project({ 'shop.yaml': SCENARIO, 'bin/scc': scc, 'the build.tgz': '' });
    chmodSync(p.path('bin/scc'), 0o755);
    const [argv, setUp] = SHELLS[shell];
    const terminal = inTerminal(argv, {
      cwd: p.dir,
      env: { HOME: p.home, PATH: `${p.path('bin')}:${process.env.PATH}` },
    });
    await terminal.answer('', `${setUp}; printf '%s-%s\\n' all set\r`);
    await terminal.answer('all-set', 'scc run sho\trel\t--var col\tde\t--var archive=the\t\r');
    await terminal.answer('<run><shop.yaml><release><--var><colour=deep red><--var><archive=the build.tgz>', 'exit\r');
    expect((await terminal.done).code).toBe(0);
  });
});
