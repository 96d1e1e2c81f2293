import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkYaml, lines, NODE_TARGETS, project, RUNTIMES, TARGETS } from '../support/project.ts';
import { inTerminal } from '../support/terminal.ts';

const SECRET = 'correct-horse';

/** A scenario that writes its input `token` to the file `out`. */
const storing = (token, rest = {}) =>
  project({
    's.json': JSON.stringify({
      variables: { required: { shop: { default: "it's $HOME" }, token: { secret: true, ...token } } },
      steps: [{ write: { content: '{token}', destination: 'out', mode: '0600' } }, { print: '{shop} {token}' }],
      ...rest,
    }),
    store: `${SECRET}\n`,
  });

const everythingIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'utf8'))
    .join('');

describe.each(TARGETS)('%s', (target) => {
  test('a command gives the value, which is masked and kept nowhere', async () => {
    const folder = storing({ command: 'echo {shop} >>asked; cat store' });
    const files = ['--log-file', join(folder.away, 'log'), '--report', join(folder.away, 'report.json')];
    const run = await folder.run(target, [...files, '--log-level', 'debug']);
    expect(lines(run)).toEqual(["it's $HOME ***"]);
    expect(folder.read('out')).toBe(SECRET);
    expect(folder.read('asked')).toBe("it's $HOME\n");
    expect(run.stderr + everythingIn(folder.away)).not.toContain(SECRET);
  });

  test('it runs only for a run that has no other value', async () => {
    const folder = storing({ command: ['sh', '-c', 'touch asked; cat store'] }, { env: { TOKEN: '{token}' } });
    expect((await folder.run(target, ['--help'])).stdout).toMatch(/token <string> +\(from a command; secret\)/);
    const [, token] = JSON.parse((await folder.run(target, ['--list', '--format', 'json'])).stdout).inputs;
    expect(token).toMatchObject({ command: true, required: false });
    expect(await folder.run(target, ['--dry-run'])).toMatchObject({ code: 0 });
    expect(await folder.run(target, ['--var', 'shpo=a'])).toMatchObject({ code: 2 });
    await folder.run(target, [], { env: { SCC_VAR_TOKEN: 'given' } });
    expect([folder.read('out'), folder.exists('asked')]).toEqual(['given', false]);
    await folder.run(target);
    expect([folder.read('out'), folder.exists('asked')]).toEqual([SECRET, true]);
  });
});

describe.each(RUNTIMES)('%s', (target) => {
  const NO_VALUE = 'the command of input token gave no value: ';
  test.each([
    [{ command: 'cat store; exit 7' }, `${NO_VALUE}it exited with code 7`],
    [{ command: 'false\ncat store' }, `${NO_VALUE}it exited with code 1`],
    [{ command: ['no-such-store'] }, `${NO_VALUE}it exited with code 127, as when a program is not found`],
    [{ command: 'echo' }, `${NO_VALUE}it printed nothing`],
    [{ command: 'cat' }, `${NO_VALUE}it printed nothing`],
    [{ command: 'yes "$(cat store)"' }, `${NO_VALUE}it printed more than 64 KiB`],
    [{ command: "cat store; printf '\\000'" }, `${NO_VALUE}it printed binary data`],
    [{ command: 'cat store', type: 'integer' }, 'input token must be a whole number (from its command)'],
  ])('%j is refused without showing the secret', async (token, message) => {
    const folder = storing(token);
    const { code, stdout, stderr } = await folder.run(target, [], { stdin: 'not for the command' });
    expect([code, stdout, folder.exists('out')]).toEqual([2, '', false]);
    expect(stderr).toContain(`error: ${message}\n`);
    expect(stderr).not.toContain(SECRET);
  });

  test('one line end is dropped, the type is applied, and later inputs may read the value', async () => {
    const folder = project({
      's.yaml': `
        variables:
          required:
            next: { type: integer, default: "\${{ port + 1 }}" }
            port: { type: integer, command: "printf '80\\\\r\\\\n'" }
            text: { command: 'printf " a {next}\\n\\n"' }
            none: { optional: true, command: "true" }
        sequences:
          show:
            inputs: { own: { command: "echo own {port}" } }
            steps: [{ print: "\${{ [next, text, none ?? 'unset', own].join('|') }}" }]`,
    });
    expect(await folder.run(target, ['show'])).toMatchObject({ code: 0, stdout: '81| a 81\n|unset|own 80\n' });
  });

  test('a command that reads a later one says so', async () => {
    const folder = project({
      's.yaml': `
        variables: { required: { first: { command: "echo {second}" }, second: { command: echo 2 } } }
        steps: [{ print: "{first}" }]`,
    });
    const { code, stderr } = await folder.run(target);
    expect(code).toBe(2);
    expect(stderr).toContain('input first gave no value: input second is read before its command has run');
  });

  test('it can ask on the terminal, and Ctrl-C there ends the run', async () => {
    const folder = storing({
      command: 'printf "Passphrase: " >&2; read -r one; read -r two </dev/tty; echo "$one$two"',
    });
    const command = await folder.command(target);
    const stopped = inTerminal(command, { cwd: folder.dir });
    await stopped.answer('Passphrase: ', '\x03');
    expect(await stopped.done).toMatchObject({ code: 130 });
    expect(folder.exists('out')).toBe(false);
    const answered = inTerminal(command, { cwd: folder.dir });
    await answered.answer('Passphrase: ', 'battery\nstaple\n');
    expect(await answered.done).toMatchObject({ code: 0 });
    expect(folder.read('out')).toBe('batterystaple');
  });

  test('--undo runs it for a secret that a reversal needs', async () => {
    const folder = storing(
      { command: 'echo {shop} >>asked; cat store' },
      {
        history: true,
        server: { transport: 'local' },
        steps: [{ remote: 'true', undo: [{ remote: 'echo {token} >{env:SCRATCH}/undone' }] }],
      },
    );
    expect(await folder.run(target)).toMatchObject({ code: 0 });
    expect(await folder.run(target, ['--undo', '--var', 'shop=other'])).toMatchObject({ code: 0 });
    expect(readFileSync(join(folder.scratch, 'undone'), 'utf8')).toBe(`${SECRET}\n`);
    expect(folder.read('asked')).toBe("it's $HOME\nother\n");
  });
});

test.each(NODE_TARGETS)(
  '%s: no journal has the value, secret or not, and --resume runs the command again',
  async (target) => {
    const folder = storing(
      { secret: false, command: 'cat store' },
      { steps: [{ print: '{shop}' }, { local: 'test -e mended' }, { print: '{token}' }] },
    );
    expect(await folder.run(target)).toMatchObject({ code: 1 });
    expect(everythingIn(folder.home)).toContain('$HOME');
    expect(everythingIn(folder.home)).not.toContain(SECRET);
    folder.write('mended', '');
    folder.write('store', 'renewed');
    expect(lines(await folder.run(target, ['--resume']))).toEqual(['renewed']);
  },
);

test.each(['node', 'sh'])(
  'check, a %s build and inspect run nothing, and inspect shows the command',
  async (target) => {
    const folder = storing({ command: 'touch asked\ncat store' });
    expect(await folder.check()).toMatchObject({ code: 0 });
    const { code, stdout } = await folder.scc(['inspect', (await folder.command(target))[1]]);
    expect(code).toBe(0);
    expect(stdout).toContain('token (string, secret, from the command "touch asked\\ncat store")');
    expect(stdout).toMatch(/command:\n +\| touch asked\n +\| cat store\n/);
    expect(folder.exists('asked')).toBe(false);
  },
);

test('a command that could not run is an error when compiling', async () => {
  const { code, stdout, stderr } = await checkYaml(`
    variables:
      required:
        both: { default: a, command: echo b }
        part: { properties: { key: { command: echo c } } }
        typo: { command: "echo {bth}" }
        itself: { command: "echo {itself}" }
    sequences: { inner: { inputs: { own: { optional: true, command: echo d } }, steps: [{ print: "\${{ own ?? '' }}" }] } }
    steps:
      - prompt: { variable: asked, command: echo e }
      - sequence: inner
      - print: "{both} {part} {typo} {itself}"`);
  expect(code).toBe(2);
  const places = [...(stdout + stderr).matchAll(/^error.*\n.*s\.yaml:(\d+)/gm)].map(([, line]) => Number(line));
  expect(places.sort((a, b) => a - b)).toEqual([3, 4, 5, 6, 9, 10]);
});
