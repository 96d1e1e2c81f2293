import { describe, expect, test } from 'vitest';
import { project } from '../support/project.ts';
import { diagnose, runDialect, WAYS } from './support.ts';

const files = {
  '.dyngle.yml': `
dyngle:
  imports: [lib/shared.yml]
  values: { zone: main, tier: global }
  expressions:
    tier: "'computed'"
    summary: format('{{count}} in {{zone}}')
  operations:
    probe:
      access: private
      constants: { zone: inner }
      steps:
        - echo {{zone}} {{tier}}
        - >-
          echo '{"disk": {"full": false}}' => state
    double:
      access: private
      accepts: { size: { type: integer }, unit: { type: string, default: GB } }
      returns: result
      expressions: { result: { size: size * 2, unit: unit } }
      steps: [echo hidden]
    label:
      expressions: { first: "args[0] if args else 'nobody'" }
      steps: ['echo "for {{first}}"']
    audit:
      values: { tier: local, request: { size: 4 } }
      steps:
        - printf [%s] {{note}} "$HOME | {x}" => shown
        - shown -> tr a-z A-Z => loud
        - echo {{loud}} {{tier}}
        - echo 1 => count
        - echo {{summary}}
        - echo 2 => count
        - echo {{summary}}
        - sub: probe
        - echo {{state.disk.full}} {{zone}}
        - sub: double
          send: request
          receive: doubled
        - echo {{doubled.size}}{{doubled.unit}}
        - sub: label
          args: [Ann]
        - sub: label
        - echo later => tier
        - sub: shared
        - "false"
        - echo unreached
`,
  'lib/shared.yml': `
dyngle:
  imports: [../.dyngle.yml]
  values: { zone: imported }
  operations:
    shared: echo shared {{tier}}
    about:
      return: facts
      expressions: { facts: { name: name.title(), tags: "[t * 2 for t in tags]", region: "get('region') or 'eu'" } }
      steps: [echo working]
`,
};

describe.each(WAYS)('%s', (way) => {
  test('data flows through captures, expressions and calls, and a failure stops it', async () => {
    const { stdout, stderr, code } = await runDialect(way, files, ['audit', '--var', 'note=a b; $(id)']);
    expect(stdout.split('\n'), stderr).toEqual([
      '[A B; $(ID)][$HOME | {X}] local',
      '1 in main',
      '2 in main',
      'inner computed',
      'False main',
      '8GB',
      'for Ann',
      'for nobody',
      'shared later',
      '',
    ]);
    expect(code).toBe(1);
    expect(stderr).not.toContain('warning');
  });
});

test.each(['interpret', 'node'])('its command line: %s', async (way) => {
  const about = await runDialect(way, files, ['about', '--display', 'none'], {
    stdin: 'name: ada\ntags: [1, x]\nzone: no\n',
  });
  expect(about.stdout, about.stderr).toBe('name: Ada\ntags:\n  - 2\n  - xx\nregion: eu\n');
  expect((await about.again(['label', 'Bo'], {})).stdout).toBe('for Bo\n');
});

test('each call gets what it is sent, whatever its caller has captured or received', async () => {
  const file = `dyngle:
  values: { one: { size: 1 }, two: { size: 2 }, bad: { size: x } }
  operations:
    twice: { access: private, accepts: { size: integer }, returns: total, expressions: { total: size * 2 } }
    noted: { access: private, accepts: { size: integer }, steps: ['echo {{size}} => note'] }
    main:
      - echo 9 => size
      - { sub: twice, send: one, receive: total }
      - { sub: twice, send: two, receive: again }
      - { sub: noted, send: two }
      - echo {{total}} {{again}} {{note}} {{size}}
      - { sub: noted, send: bad }
      - echo {{note}}
`;
  const { stdout, stderr } = await runDialect('node', { 's.yml': file }, ['main']);
  expect(stdout, stderr).toBe('2 4 2 9\n');
  expect(stderr).toContain('noted needs size as int');
});

test('the default file is found, and a private operation is no entry point', async () => {
  const scenario = project(files);
  expect((await scenario.scc(['interpret', 'shared'])).stdout).toBe('shared computed\n');
  expect((await scenario.scc(['interpret', 'probe'])).code).toBe(2);
});

test('mistakes and refusals point into the file', async () => {
  const file = `dyngle:
  expressions: { a: b, b: a, odd: "open('x')" }
  operations:
    loop: [sub: loop]
    lost: [sub: lop]
    cycle: ['echo {{a}}']
    index: ['echo {{items[0]}}']
    table: [echo one: two]
    quote: ['echo "open']
    whole: ['{{command}}']
    mute: [{ sub: whole, receive: x }]
    other: ['echo {{odd}}']
    typed: { access: secret, accepts: { n: { type: int } } }
`;
  expect(await diagnose({ 's.yml': file })).toMatchSnapshot();
});

test('`=>` under `sub` is answered with `receive`', async () => {
  const file = 'dyngle:\n  operations:\n    a:\n      - sub: b\n        => x\n      - echo {{x}}\n';
  expect(await diagnose({ 's.yml': file })).toContain('write `receive: name`');
});
