import { expect, test } from 'vitest';
import * as steps from '../../src/compiler/diagnostics/catalogue/steps.ts';
import * as templates from '../../src/compiler/diagnostics/catalogue/templates.ts';
import { renderDiagnostics } from '../../src/compiler/diagnostics/render.ts';
import { check } from '../../src/index.ts';
import { project } from '../support/project.ts';

const doubling = Array.from({ length: 26 }, (_, n) => `    v${n + 1}: "{v${n}}{v${n}}"`).join('\n');
const calling = Array.from({ length: 20 }, (_, n) => `  s${n}: [s${n + 1}, s${n + 1}]`).join('\n');

/** By the code that each must give; the whole text is pinned in messages/CODE.txt. */
const SAMPLES = {
  E201: 'steps:\n  - print: echo ${{ 1 + 1\n',
  E202: 'variables:\n  defined: { jar: a.jar }\nsteps:\n  - local: echo {basenam:jar} {jar}\n',
  E203: 'variables:\n  defined: { n: 1 }\nsteps:\n  - print: x\n    when: ${{ n }} > 0\n',
  E204: `variables:\n  defined:\n    v0: ab\n${doubling}\nsteps:\n  - local: echo {v26}\n`,
  W205: 'variables:\n  defined: { app: shop }\nsteps:\n  - print: "{{ app }} {{app}} {host.name} {app[0]} {app:-x} {env:PORT:-80}"\n',
  W206: 'variables:\n  required: { stage: {} }\nsteps:\n  - print: "{stage}"\n    when: stage === "{stage}"\n',
  W207: 'variables:\n  defined: { root: /opt/my shop }\nsteps:\n  - local: ls {root} "{root}"\n',
  W208: `
    variables:
      defined: { flags: -a -v }
    hosts: { a: { variables: { flags: -q } }, b: {} }
    steps:
      - { hosts: all, remote: "ls {flags}" }
  `,
  E209: 'steps:\n  - write: { template: absent.conf, destination: out }\n',
  E210: 'variables:\n  required: { file: {} }\nsteps:\n  - write: { template: "{file}", destination: out }\n',
  E211: {
    'deploy/s.yaml': 'steps:\n  - write: { template: app.conf, destination: out }\n',
    'deploy/app.conf': 'one\n',
    'app.conf': 'two\n',
  },
  W212: `
    variables:
      defined: { flags: -a -v, mode: -r -f }
    steps:
      - { when: env.QUIET === "1", set: { flags: -q } }
      - set: { mode: -i }
      - local: ls {flags} {mode}
  `,
  E213: `
    variables:
      defined: { root: /srv, app: "\${root}/app" }
    steps:
      - write: { content: "\${root}", destination: "{app}/$\\\\{root}" }
      - local: [ls, "\${root}"]
        env: { BIN: "\${root}/bin" }
      - local: [sh, -c, "root=1; echo \${root}"]
      - http: "GET https://example.com\${root}"
  `,
  W215: {
    's.yaml': `
      variables:
        defined: { app: shop, db: { port: 1 } }
      steps:
        - local: echo {{ app | upper }} {{ db.port }} {{ inventory_hostname }}
        - write: { template: plain.conf, destination: out }
        - write: { template: half.conf, destination: "\${{ db.port }}" }
    `,
    'plain.conf': 'name {app} ${app};\n',
    'half.conf': 'name ${{ app }};\nalias {{ app }};\n',
  },
  W216: 'steps:\n  - print: "{% if live %}live{% endif %}"\n',
  E214: {
    's.yaml': 'steps:\n  - write: { template: a.j2, destination: out }\n',
    'a.j2': 'port {{ 80 }};\n{% if tls | bol %}ssl{% endif %}',
  },
  W218: { 's.yaml': 'steps:\n  - write: { template: a.j2, destination: out }\n', 'a.j2': '{{ prot | default(80) }}' },
  W219: { 's.yaml': 'steps:\n  - write: { template: a.j2, destination: out }\n', 'a.j2': '{{ "a" if b else "c" }}' },
  E217: `
    variables: { required: { count: { type: integer }, mode: {} } }
    steps:
      - { when: '{count} > 1 && {mode} == "fast"', print: "\${{ toJson({count}) }}" }
  `,
  E220: 'steps:\n  - name: idle\n',
  E221: 'steps:\n  - local: make\n    print: made\n  - local: { command: make, script: make.sh }\n',
  E222: 'steps:\n  - local: { shell: sh }\n  - write: { destination: out }\n',
  E223: `
    steps:
      - { local: make, else: [{ print: x }], batch: 2 }
      - { local: make, until: true, needs: other }
      - { steps: [{ local: make }], capture: out }
  `,
  E224: `
    tasks:
      local: { build: { command: make } }
    sequences:
      ship: { inputs: { release: {} }, steps: [{ print: "{release}" }] }
    steps:
      - task: biuld
      - { sequence: ship, with: { relaese: 1 } }
      - checkout: cloud
      - parallel: [{ name: a, print: a }, { needs: zed, print: b }]
  `,
  E225: 'tasks:\n  local: { build: { command: make } }\nsteps:\n  - sequence: build\n',
  E226: `
    tasks:
      local: { again: { command: make, on-fail: [again] } }
    sequences:
      a: { steps: [{ sequence: b }] }
      b: { steps: [{ sequence: a }] }
    steps: [again]
  `,
  E227: `
    steps:
      - parallel:
          - { name: a, needs: b, print: a }
          - { name: b, needs: a, print: b }
      - { variables: { x: "{y}", y: "{x}" }, print: "{x}" }
  `,
  E228: 'sequences:\n  ship: { inputs: { release: {} }, steps: [{ print: "{release}" }] }\nsteps:\n  - sequence: ship\n',
  E229: `
    server: { host: example.com, port: 70000, host_key: abc, transport: telnet }
    variables:
      required:
        count: { type: integer, default: many }
        size: { type: integer, min: 5, max: 1 }
    steps:
      - { local: "echo {count} {size}", timeout: soon, retry: 0 }
      - { hosts: all, batch: 150%, remote: "" }
      - write: { content: x, destination: out, mode: 999 }
      - http: { url: example.com, expect: ok }
      - exit: 256
  `,
  E230: 'env: { MY-NAME: x }\nsteps:\n  - { local: date, capture: the date }\n',
  E231: 'steps:\n  - set: { a-b: 1, a_b: 2 }\n',
  E232: 'steps:\n  - { local: date, extract: { day: "(a", year: " \\\\K.*" } }\n',
  E233: 'variables:\n  required: { who: {} }\nsteps:\n  - local: { shell: python3, command: \'print("{who}")\' }\n',
  E234: `sequences:\n${calling}\n  s20: []\nsteps: [s0]\n`,
  E235: `steps:\n  - print: x\n    matrix:\n${[...'abcdef'].map((name) => `      ${name}: [0, 1, 2, 3, 4, 5, 6, 7]\n`).join('')}`,
  W236: 'tasks:\n  local: { spare: { command: make } }\nsequences:\n  undo: [{ print: x }]\nsteps: [{ print: x }]\n',
  W237: 'name: base\n',
  W238: `
    hosts: { web: {} }
    steps:
      - { hosts: web, write: { content: x, destination: ~/app.conf } }
      - write: { content: x, destination: /etc/app.conf }
      - write: { content: x, destination: app.conf, sudo: true }
  `,
  W239: 'steps:\n  - local:\n      - make build\n      - make install\n',
  W260: 'server: { transport: local }\nsteps:\n  - rollback: true\n    steps:\n      - remote: migrate\n',
  W261: 'history: true\nserver: { transport: local }\nsteps:\n  - remote: migrate\n    undo: [{ local: tell }]\n',
  W290: `
    steps:
      - http: http://shop.test:99999/health
      - http: { url: "http://shop.test", method: GET ALL, headers: { "X Key": a } }
  `,
};

test.each(Object.entries(SAMPLES))('%s', async (code, sample) => {
  const files = typeof sample === 'string' ? { 's.yaml': sample } : sample;
  const { diagnostics } = await check(Object.keys(files)[0], { cwd: project(files).dir });
  expect([...new Set(diagnostics.map((each) => each.code))]).toEqual([code]);
  await expect(renderDiagnostics(diagnostics)).toMatchFileSnapshot(`messages/${code}.txt`);
});

test('every message has a sample', () => {
  const codes = [...Object.values(templates), ...Object.values(steps)].map(({ code }) => code);
  expect(Object.keys(SAMPLES).sort()).toEqual(codes.sort());
});

test("other programs' braces, and local writes that are meant, bring no warning", async () => {
  const { dir } = project({
    's.yaml': `
      hosts: { web: {} }
      variables:
        defined: { app: shop, index: 1, PORT: 80 }
      steps:
        - local: docker inspect -f '{{ index .Config.Labels "a" }} {{ end }}' {app} {index} {PORT}
        - print: \${{ "{{ app | upper }} \${app} {% if x %}" }} \${PORT} \${other}
        - write: { template: start.sh, destination: /tmp/start }
        - write: { template: alerts.yml, destination: /etc/alerts.yml, remote: false }
        - { hosts: web, write: { content: x, destination: "logs/\${{ host.name }}" } }
        - { name: block, steps: [{ write: { content: x, destination: out } }] }
        - { when: steps.block.changed, local: [/opt/my tools/reload] }
    `,
    'start.sh': '#!/bin/sh\necho ${app}\n',
    'alerts.yml': '${{ app }}: {{ $labels.job }} {{ humanize $value }} {app} ${app}\n',
  });
  expect((await check('s.yaml', { cwd: dir })).diagnostics).toEqual([]);
});

test('mistakes of every phase come at once, and none brings a false one after it', async () => {
  const { dir } = project({
    's.yaml': `
      variables:
        defined: { count: 2 }
      steps:
        - { locl: date, capture: today }
        - task: absent
        - local: echo {today} {cuont}
        - print: \${{ count.length }}
    `,
  });
  const { ok, diagnostics } = await check('s.yaml', { cwd: dir });
  expect([ok, diagnostics.map(({ line }) => line)]).toEqual([false, [4, 5, 6, 7]]);
});

test('an excerpt shows no secret that is written on its line', async () => {
  const { dir } = project({
    's.yaml': `
      secret_env: ["*_DSN"]
      env: { DB_DSN: pg-tr0ub4dor, BAD-NAME: x }
      variables:
        required:
          pin:
            secret: true
            type: integer
            default: correct-horse
      steps: [{ print: "{pin}" }]
    `,
  });
  const shown = renderDiagnostics((await check('s.yaml', { cwd: dir })).diagnostics);
  expect(shown).toMatch(/DB_DSN: \*+, BAD-NAME.*default: \*+/s);
  expect(shown).not.toMatch(/tr0ub4dor|correct-horse/);
});
