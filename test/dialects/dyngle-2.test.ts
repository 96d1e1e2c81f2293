import { describe, expect, test } from 'vitest';
import { build } from '../../src/index.ts';
import { project } from '../support/project.ts';
import { diagnose, runDialect, WAYS } from './support.ts';

const file = `
dyngle:
  constants:
    zone: main
    padded: "  wide  "
    parts: [" one ", two words]
    flags: { level: 3, bare: false }
    limits: { soft: 1, hard: [2, x] }
    idle: 0
  templates:
    zone: beaten
    sign: "{{zone}} has {{parts}}"
    same: $parts
  operations:
    inner:
      accepts:
        note:
        box: { properties: { size: { type: integer, minimum: 1 }, lid: { default: shut } } }
      returns: { said: $zone, box: $box, blank: "<{{note}}>" }
      steps:
        - echo shown {{zone}}
        - echo inside => zone
    words:
      - printf [%s] {{padded}} $same "{{flags}}" x{{padded}} {{parts.1}} {{parts.5}} {{runtime.args.0}} => line
      - echo {{line}}
      - echo $sign
      - limits -> cat
      - idle -> cat
    flow:
      expressions:
        zone: "'own'"
        found: count != '0'
      steps:
        - printf 'outside  \\n' => zone
        - { sub: inner, send: { box: { size: 2 } }, receive: got }
        - echo "{{zone}}. {{got}}"
        - { command: "sh -c 'echo 0; exit 1' => count", ignore-errors: yes }
        - { command: "false", ignore-errors: true }
        - if: found
          then: [echo taken => padded, echo a => side, echo never => rare]
          else: [echo b => side]
        - echo {{count}} {{side}} {{padded}}
        - { prompt: "Name for {{side}}?", receive: name }
        - prompt: Go on
        - echo "<{{name}}>"
        - echo {{rare}}
`;

describe.each(WAYS)('%s', (way) => {
  test('a value that is a whole word is trimmed, or is several words, and data is JSON in text and YAML in a pipe', async () => {
    const { stdout, stderr } = await runDialect(way, { 's.yml': file }, ['words', '--', 'first']);
    expect(stdout.split('\n'), stderr).toEqual([
      '[wide][one][two words][--level][3][--bare][x  wide  ][two words][][first]',
      'main has [" one ", "two words"]',
      ...['hard:', '- 2', '- x', 'soft: 1'],
      '0',
      '',
    ]);
    expect(stderr).not.toContain('warning');
  });

  test('sub-operations are isolated, and steps may fail, branch and ask', async () => {
    const { stdout, stderr, code } = await runDialect(way, { 's.yml': file }, ['flow', '--var', 'name=Ann']);
    expect(stdout.split('\n'), stderr).toEqual([
      'shown main',
      'outside. {"said": "inside", "box": {"size": 2, "lid": "shut"}, "blank": "<>"}',
      '0 b wide',
      '<Ann>',
      '',
    ]);
    expect(stderr).toContain('Name for b?');
    expect([code, stderr]).toEqual([1, expect.stringContaining('rare was not captured')]);
  });
});

// What each gives in CPython 3.12.
const EXPRESSIONS = [
  ["dtformat(datetime(2031, 3, 4, 5), '{day}.{month:02d}. {hour:>3} {weekday} {{}} %')", '4.03.   5 1 {} %'],
  ['dtformat(datetime(2031, 3, 4))', '20310304'],
  ['dtformat(datetime(2031, 3, 4), older)', '2031-03'],
  [`to_json(from_json('{"b": [1.5, null], "a": "é"}'))`, '{"b": [1.5, null], "a": "\\u00e9"}'],
  ["to_yaml(from_yaml('lit: on'))", 'lit: true'],
  ["[getenv('COLOUR'), getenv('UNSET_HERE'), getenv('UNSET_HERE', 'x')]", '["red", null, "x"]'],
  ["str(PurePath(getcwd()).parent / 'x' / '..').endswith('/x/..') and gethome() == getenv('HOME')", 'True'],
  ["parse.quote('a b/é') + parse.quote('/:', safe=':') + parse.quote_plus('a b/')", 'a%20b/%C3%A9%2F:a+b%2F'],
  ["parse.urlencode({'q': 'a b'}) + parse.unquote('%21') + parse.urlparse('ssh://h:22/p').hostname", 'q=a+b!h'],
  ["re.sub(r'(\\d)', r'<\\1>', 'a1b2', count=1) + ''.join(re.findall(r'\\d', 'a1b2'))", 'a<1>b212'],
  ["re.search(r'v(\\d+)', 'a v12').group(1) + re.match('a|b', 'bc').group()", '12b'],
  ["[bool(re.match('b', 'ab')), re.fullmatch('a|ab', 'ab') is None]", '[false, false]'],
  ['next((n for n in [1, 2] if n > 1), 0) + next((n for n in [1] if n > 1), 5)', '7'],
  ["two() + two(data) + data['two'](data)", '6'],
  ["[data['older'], data.get('absent', 1), get('absent') if 'absent' in data else 2]", '["%Y-%m", 1, 2]'],
  ['(1, 2)', '2'],
];

test('its functions', async () => {
  const expressions = { two: '2', ...Object.fromEntries(EXPRESSIONS.map(([source], at) => [`e${at}`, source])) };
  const all = EXPRESSIONS.map((_, at) => `echo ={{e${at}}}`);
  const dyngle = { constants: { older: '%Y-%m' }, expressions, operations: { all } };
  const files = { 's.yaml': JSON.stringify({ dyngle }) };
  const { stdout, stderr } = await runDialect('node', files, ['all'], { env: { COLOUR: 'red' } });
  expect(stdout.split(/\n+/), stderr).toEqual([...EXPRESSIONS.map(([, printed]) => `=${printed}`), '']);
});

describe('which Dyngle a file is for', () => {
  const sharing = (top, last = '{{x}}') => `dyngle:
  ${top}
  operations:
    child: [echo child => x, echo only => y]
    go: [echo parent => x, sub: child, 'echo ${last}']
`;
  const run = (text, ...flags) => project({ 's.yml': text }).scc(['interpret', 's.yml', 'go', ...flags]);

  test.each([
    ['nothing says', sharing(''), [], 'child\n', true],
    ['--from dyngle-2', sharing(''), ['--from', 'dyngle-2'], 'parent\n', false],
    ['a key of the first', sharing('values: {}'), [], 'child\n', false],
    ['a later key', sharing('constants: {}'), [], 'parent\n', false],
    ['a later key, but it needs shared captures', sharing('constants: {}', '{{x}} {{y}}'), [], 'child only\n', true],
  ])('%s', async (_, text, flags, printed, warns) => {
    const { stdout, stderr } = await run(text, ...flags);
    expect([stdout, stderr.includes('W830')], stderr).toEqual([printed, warns]);
  });

  test('an undeclared $name stays as it is, unless it is given or the file is surely for Dyngle 2', async () => {
    const text = sharing('constants: {}', '$who');
    expect(await run(text)).toMatchObject({ stdout: '$who\n', stderr: expect.stringContaining('nothing declares') });
    expect((await run(text, '--var', 'who=me')).stdout).toBe('me\n');
    expect((await run(text, '--from', 'dyngle-2')).code).toBe(2);
  });

  test('each place where it matters has a warning', async () => {
    const text = `dyngle:
  expressions: { both: "[1, 2]", pair: "(1, 2)" }
  operations:
    go:
      - echo {{both}}
      - echo ={{both}}
      - both -> cat
      - echo $both
      - echo {{pair}} => x
`;
    expect(await diagnose({ 's.yml': text })).toMatchSnapshot();
  });
});

test('`if` takes a piped `no` for false, in the default file', async () => {
  const scenario = project({
    '.dyngle.yml': 'dyngle: { operations: { go: [{ if: wipe, then: [echo wiped], else: [echo kept] }] } }',
  });
  const run = async (stdin) => (await scenario.scc(['interpret', 'go', '--from', 'dyngle-2'], { stdin })).stdout;
  expect([await run('wipe: no'), await run('wipe: yes')]).toEqual(['kept\n', 'wiped\n']);
});

test('an unknown sub-operation fails only when it is reached', async () => {
  const text = 'dyngle: { operations: { fine: [echo fine], lost: [echo first, sub: fnie, echo last] } }';
  const { again, ...lost } = await runDialect('node', { 's.yml': text }, ['lost']);
  expect(lost).toMatchObject({ code: 1, stdout: 'first\n', stderr: expect.stringContaining('no operation `fnie`') });
  expect(await again(['fine'])).toMatchObject({ code: 0, stdout: 'fine\n' });
});

test('a file that is imported twice is read once', async () => {
  const files = {
    's.yml': 'dyngle: { imports: [a.yml, b.yml], operations: { go: ["echo {{x}}"] } }',
    'a.yml': 'dyngle: { imports: [base.yml], constants: { x: changed } }',
    'b.yml': 'dyngle: { imports: [base.yml] }',
    'base.yml': 'dyngle: { constants: { x: base } }',
  };
  expect((await runDialect('node', files, ['go'])).stdout).toBe('changed\n');
});

test('text needs no Python, so it runs as a shell bundle', async () => {
  const text = 'dyngle: { constants: { a: " x " }, operations: { go: ["echo $a => b", "echo {{b}} -{{b}}"] } }';
  const scenario = project({ 's.yml': text });
  const { path } = await build('s.yml', { cwd: scenario.dir, target: 'sh' });
  expect((await scenario.spawn(['sh', path, 'go']).done).stdout).toBe('x -x\n');
});

test('a run shows the steps as they are written', async () => {
  const operation = `
    dyngle:
      constants: { names: [a, b] }
      operations:
        go:
          - if: names
            then:
              - echo {{names}} $names
              - { command: false here => said, ignore-errors: true }
  `;
  const { stderr } = await runDialect('interpret', { 'd.yml': operation }, ['go']);
  for (const label of ['if names', 'echo {{names}} $names', 'false here']) expect(stderr).toContain(`✓ ${label}  `);
  expect(stderr).not.toContain('Python');
});
