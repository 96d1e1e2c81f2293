import { expect, test } from 'vitest';
import { lab } from '../support/lab.ts';
import { lines, project } from '../support/project.ts';
import { diagnose, runDialect, WAYS } from './support.ts';

const run = (way, files, args = []) => (way === 'sh' ? project(files).run(way, args) : runDialect(way, files, args));

const clientOn = (server) =>
  `{ execution_method: ssh, ssh_config: { host: 127.0.0.1, port: ${server.port}, username: ${server.users.plain}, private_key_path: ${server.key} } }`;

/** All that the program demands of a file, with a client that nothing uses. */
const HEAD = 'global_scripts: []\nclients: { idle: { execution_method: ssh, ssh_config: { host: 127.0.0.1 } } }';

test.each(WAYS)('%s: the file is a template first', async (way) => {
  const files = {
    'config.yaml': `${HEAD}
variables:
  crops: '[{"name": "rye", "soil": {"ph": 6, "kind": "loam"}}, {"name": "oat", "soil": {"kind": "clay"}}]'
  prices: '{"rye": 3, "oat": [1]}'
  fields: north|south
  farm: "#{fields} farm"
pipelines:
#{% for crop in crops jsonparse %}
  - name: "#{crop.name}"

    script: "{{ script_dir }}/#{ crop.soil.kind }.sh"
    steps: [{ name: sow, script: "{{ script_dir }}/say.sh", variables: { what: '#{crop.soil}' } }]
#{% endfor %}
  - name: rest
    steps:
#{% for price in prices jsonparse %}
      - { name: sell, script: scripts/say.sh, variables: { what: "#{price.key}=#{price.value}" } }
#{% endfor %}
#{% for field in fields split "|" %}
      - { name: "#{field}", script: scripts/say.sh, variables: { what: "#{farm}" } }
#{% endfor %}
`,
    'scripts/loam.sh': 'tool=hoe',
    'scripts/clay.sh': 'tool=spade',
    'scripts/say.sh': 'echo "$pipeline_name/{{ step_name }}/$tool/{{ what }}"',
  };
  const result = await run(way, files);
  expect([result.code, lines(result)], result.stderr).toEqual([
    0,
    [
      ...['rye/sow/hoe/{"kind":"loam","ph":6}', 'oat/sow/spade/{"kind":"clay"}'],
      ...['rest/sell//oat=[1]', 'rest/sell//rye=3', 'rest/north//north|south farm', 'rest/south//north|south farm'],
    ],
  ]);
  expect(result.stderr).not.toContain('warning');
});

test.each([...WAYS, 'sh'])('%s: patterns that match nothing, or are choices, here and on servers', async (way) => {
  const server = await lab();
  const rules = `[
      { name: kept, patterns: ["absent(.)"], source: stdout },
      { name: never, patterns: ["absent(.)"], source: stdout },
      { name: whole, patterns: ["^(second)$"], source: stdout },
      { name: code, patterns: ["(.+)"], source: exit_code },
      { name: chosen, cascade: false, patterns: ["absent(.)", "on (one|local)", '(second)\\n'], source: stdout },
      { name: first, patterns: ["on (one|local)"], source: stdout }]`;
  const files = {
    'config.yaml': `
global_scripts: []
variables: { kept: 1, whole: before }
clients: { one: ${clientOn(server)}, two: ${clientOn(server)} }
pipelines:
  - name: p
    script: empty.sh
    steps:
    - { name: far, script: far.sh, servers: [one, two], extract: ${rules} }
    - { name: show, script: show.sh }
    - { name: near, script: near.sh, extract: ${rules} }
    - { name: show, script: show.sh }
    - { name: lacking, script: lacking.sh }
`,
    'empty.sh': '',
    'far.sh': 'echo "on {{ ssh_server_name }} {{ ssh_server_ip }} {{ step_name }} $(printenv kept)."; echo second',
    'near.sh': 'echo on local; echo second',
    'show.sh': 'echo "= {{ kept }} [$never] $whole $code {{ chosen }} {{ first }} {{kept}}"',
    'lacking.sh': 'echo "= {{ never }}"',
  };
  const result = await run(way, files, server.args);
  expect(
    lines(result).filter((line) => line.startsWith('=')),
    result.stderr,
  ).toEqual(['= 1 [] before 0 second one {{kept}}', '= 1 [] before 0 local local {{kept}}']);
  expect(lines(result)).toContain('[two] on two 127.0.0.1 far .');
  expect(result.stderr).toContain('in step "See that never has a value"');
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('no pattern has found a value for never') });
  expect(result.stderr).not.toContain('warning');
});

test("a step's variables stay set, may choose its script, and are filled in from the file's own", async () => {
  const scenario = project({
    'config.yaml': `${HEAD}
variables: { mode: plain }
pipelines:
  - name: p
    steps:
      - { name: a, script: "./{{ tool }}.sh", variables: { mode: "{{ mode }}-a", tool: say } }
      - { name: b, script: ./say.sh }
      - { name: c, script: ./say.sh, variables: { mode: "{{ mode }}-c" } }
`,
    'say.sh': 'echo {{ mode }} $mode $step_name',
  });
  expect(lines(await scenario.run('interpret'))).toEqual([
    'plain-a plain-a a',
    'plain-a plain-a b',
    'plain-c plain-c c',
  ]);
  expect(lines(await scenario.run('interpret', ['--only', 'c']))).toEqual(['plain-c plain-c c']);
});

const UNCLEAR = {
  'config.yaml': `${HEAD}
variables: { script_dir: own, word: filled }
default_timeout: 5
pipelines:
  - name: p
    steps:
      - { name: a, script: "{{ script_dir }}/a.sh", extract: [{ name: word, patterns: ["(.+)$"], source: stdout }] }
      - { name: b, script: ./strict.sh }
      - { name: c, script: ./c.sh }
`,
  'own/a.sh': '#!/bin/sh\n[[ $BASH_VERSION ]] && echo own',
  'scripts/a.sh': 'echo scripts; echo last',
  'strict.sh': '#!/bin/sh -u\necho "$-" | grep -c u; true',
  'c.sh': 'echo {{word}} {{ word }}',
};

test("a file that fits both has the manual's meaning, with warnings, and the program's with --from", async () => {
  const scenario = project(UNCLEAR);
  const byManual = await scenario.run('interpret');
  expect(lines(byManual)).toEqual(['own', '1', 'own own']);
  expect(byManual.stderr.match(/give --from net-shell-0.4/g)).toHaveLength(5);
  const from = ['--from', 'net-shell-0.4'];
  expect(lines(await scenario.run('interpret', from))).toEqual(['scripts', 'last', '0', '{{word}} last']);
  const { stdout } = await scenario.scc(['convert', 'config.yaml', '--to', 'yaml', ...from]);
  expect(stdout.match(/timeout: \d+/g)).toEqual(Array(3).fill('timeout: 60'));
});

test('such a file is also warned of a word that names a file, and of a remote script that reads its environment', async () => {
  const config = `${HEAD}\nvariables: { far: a, own: b }\npipelines: [{ name: p, steps: [{ name: a, script: tidy }, { name: b, servers: [idle], script: ./b.sh }] }]`;
  const messages = await diagnose({ 'config.yaml': config, tidy: 'true', 'b.sh': 'own=c; echo $own $far' });
  expect(messages.match(/(?<=net-shell's program ).*/g)?.sort()).toEqual([
    'puts no variable into the environment of a remote script',
    'takes this for a file, and not for a command',
  ]);
});

test('a missing script fails its own step, after those before it', async () => {
  const config = `${HEAD}\npipelines: [{ name: p, steps: [{ name: a, script: "{{ script_dir }}/a.sh" }, { name: b, script: b }] }]`;
  expect(await run('node', { 'config.yaml': config, 'scripts/a.sh': 'echo a' })).toMatchObject({
    code: 1,
    stdout: 'a\n',
    stderr: expect.stringContaining('there was no file b when this was compiled'),
  });
});

test('faults of a template, and of what it makes, point into the file', async () => {
  const variables = `variables: { list: 'a,b', rows: '[{"n": 1}]' }`;
  const loop = (head, body = '') => `${variables}\npipelines:\n#{% for x in ${head} %}\n${body}\n#{% endfor %}\n`;
  const doubling = Array.from({ length: 40 }, (_, n) => `v${n}: "#{v${n + 1}}#{v${n + 1}}"`).join('\n  ');
  const configs = [
    loop('list'),
    loop('lost split ","'),
    loop('list jsonparse'),
    loop('rows jsonparse', '  - name: "#{x.m}"'),
    loop('list split ","', '#{% for y in list split "," %}\n#{% endfor %}'),
    'variables: { ring: "x#{ring}" }\npipelines: []',
    `variables:\n  ${doubling}\n  v40: ${'x'.repeat(9000)}\npipelines: []`,
    `${HEAD}\n#{% include "more.yaml" %}\n${loop('list split ","', '  - { name: "#{x}#{y}", steps: [{ name: s, servers: [idle], script: s.sh, note: n, extrct: [] }] }')}`,
  ];
  const messages = [];
  for (const config of configs)
    messages.push(await diagnose({ 'config.yaml': config, 's.sh': 'echo $list {{ typo }}' }));
  await expect(messages.join('\n')).toMatchFileSnapshot('messages/net-shell-template.txt');
});

test.each([
  ['echo plain', 'plain'],
  ['printf %s "$fleet" | wc -c', '36'],
])('a variable from which the template takes a password stays out of a bundle: %s', async (script, printed) => {
  const scenario = project({
    'config.yaml': `global_scripts: []
variables: { fleet: '[{"name":"a","pass":"open-sesame"}] ' }
clients:
#{% for each in fleet jsonparse %}
  "#{each.name}": { execution_method: ssh, ssh_config: { host: 127.0.0.1, password: "#{each.pass}" } }
#{% endfor %}
pipelines: [{ name: all, steps: [{ name: say, script: say.sh }] }]
`,
    'say.sh': script,
  });
  expect(lines(await scenario.run('interpret')).map((line) => line.trim())).toEqual([printed]);
  const built = await scenario.scc(['build', '-o', 'out.cjs']);
  expect(built.code, built.stderr).toBe(0);
  expect(scenario.read('out.cjs') + built.stderr).not.toContain('open-sesame');
});
