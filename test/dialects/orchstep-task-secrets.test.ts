import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { lines } from '../support/project.ts';
import { diagnose, runDialect, WAYS } from './support.ts';

const FILES = {
  'orchstep.yml': `
    secrets:
      KEY: { task: _creds, field: "{{ steps.fetch.key }}" }
      USER: { task: _creds, field: "{{ steps.fetch.data.user }}" }
      OTHER: { task: _more, field: "{{ steps.fetch.key }}" }
      WRONG: { task: _more, field: "{{ steps.fetch.data.typo }}" }
    tasks:
      main:
        steps:
          - { do: 'echo "{{ secrets.KEY }} {{ secrets.OTHER }} {{ secrets.USER }}" | tee seen' }
          - { do: test -z "$STOP" }
      wrong:
        steps: [{ do: 'echo "{{ secrets.WRONG }}"' }]
      _creds:
        vars: { desk: north }
        steps:
          - name: login
            do: sh store login {{ vars.desk }}
            outputs: { ticket: "{{ result.data.ticket }}" }
          - name: fetch
            do: sh store fetch "{{ steps.login.ticket }}"
            outputs: { key: "{{ result.data.key }}" }
      _more:
        steps: [{ name: fetch, do: sh store more, outputs: { key: "{{ result.stdout }}" } }]
  `,
  store: `
    echo "$*" >> asked
    echo chatter >&2
    case $1 in
      login) echo '{"ticket":"stub41"}' ;;
      fetch) echo '{"key":"brass77","user":"keeper","spare":"iron55"}' ;;
      more) echo tin33 ;;
    esac
  `,
};
const PRINTED = /stub41|brass77|keeper|iron55|tin33|chatter/;

test.each(WAYS)(
  '%s: a task that makes secrets runs once, and nothing that it prints is shown or saved',
  async (way) => {
    const { scenario, again, ...run } = await runDialect(way, FILES, ['-l', 'debug']);
    expect(lines(run), run.stderr).toEqual(['*** *** ***']);
    expect(scenario.read('seen')).toBe('brass77 tin33 keeper\n');
    expect(scenario.read('asked')).toBe('login north\nfetch stub41\nmore\n');
    // A run that fails keeps its journal.
    const stopped = await again(['--format', 'json', '--report', 'report.json'], { env: { STOP: '1' } });
    expect(stopped.code).toBe(1);
    const saved = `${execFileSync('grep', ['-rh', '', scenario.home])}`;
    expect(saved).toContain('"ended"');
    expect(run.stderr + stopped.stdout + stopped.stderr + scenario.read('report.json') + saved).not.toMatch(PRINTED);
    expect(await again(['wrong'])).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('WRONG is empty'),
    });
  },
);

test.each([
  ['{ func: render, do: hello }', 'secret from a task with this step'],
  ['{ task: main }', 'secret from a task with this step'],
  ['{ do: "echo {{ steps.first.output }}" }', '`steps.first.output` in a task that makes a secret'],
  ['{ do: "echo {{ secrets.KEY }}" }', 'secret from a command or a task in this place'],
])('a step that could show a secret is refused: %s', async (step, refusal) => {
  const said = await diagnose({
    'o.yml': `
      secrets: { KEY: { task: _make, field: "{{ steps.first.output }}" } }
      tasks:
        main: { steps: [{ do: "echo {{ secrets.KEY }}" }] }
        _make: { steps: [{ name: first, do: date }, ${step}] }
    `,
  });
  expect(said).toContain(refusal);
  expect(said).toMatch(/^error/m);
});
