import { expect, test } from 'vitest';
import { MODIFIERS } from '../../src/compiler/expressions/placeholders.ts';
import { FACT_NAMES } from '../../src/program/facts.ts';
import { editor } from './editor.ts';

const FILES = {
  'base.toml': `
    [variables.required.release]
    description = "What to ship."
    [variables.required.token]
    secret = true
    default = "hunter2"
    [variables.defined]
    ports = [80, 443]
    [env]
    MODE = "live"
    [hosts.web1]
    host = "a"
    tags = ["web"]
    variables = { slot = 1 }
    [tasks.local.build]
    description = "Makes it."
    command = "make"
    [sequences.deploy]
    inputs = { speed = { default = "fast" } }
    steps = [{ print = "{speed}" }]`,
  'lib.yaml': `
    variables:
      defined:
        root: /srv
    tasks:
      local:
        reload: { command: "true" }`,
};
const YAML = 'parent: base.toml\nimports: { nginx: lib.yaml }\n';
const TOML = 'parent = "base.toml"\nimports = { nginx = "lib.yaml" }\n';
const yamlStep = (text) => [
  'a.yaml',
  `${YAML}steps:\n  - { name: first, local: a, capture: said }\n  - ${text}\n  - { local: b, capture: later }\n`,
];
const tomlStep = (text) => [
  'a.toml',
  `${TOML}[[steps]]\nlocal = "a"\ncapture = "said"\n[[steps]]\n${text}\n[[steps]]\nlocal = "b"\ncapture = "later"\n`,
];

/** Each case is a file with its text, what is offered there, and what is not. */
async function expectOffers(cases, files = FILES) {
  const e = await editor(files);
  for (const [[name, text], wanted, unwanted = ''] of cases) {
    const offered = await e.offers(name, text);
    const among = (words) => words.split(' ').filter((word) => offered.includes(word));
    expect.soft([among(wanted).join(' '), among(unwanted).join(' ')], text).toEqual([wanted, '']);
  }
}

test('keys, operations and their fields are offered in a half-written file', () =>
  expectOffers([
    [['scenario.yaml', '‸'], 'steps hosts variables', 'execute on_fail'],
    [['scenario.toml', 'na‸'], 'name steps'],
    [['a.yaml', `${YAML}ste‸\nlock: a\n`], 'steps', 'parent lock'],
    [yamlStep('pack‸'), 'package remote when build deploy nginx.reload', 'on_fail'],
    [yamlStep('local: a\n    time‸'), 'timeout', 'local remote'],
    [yamlStep('service:\n      ‸'), 'name state enabled', 'local'],
    [yamlStep('service:\n      sta‸\n      name: a'), 'state', 'name'],
    [yamlStep('{ service: { name: a, ‸'), 'state', 'name'],
    [yamlStep('local: a\n    on-fail:\n      - retry:\n          ‸'), 'attempts'],
    [yamlStep('sequence: deploy\n    with:\n      ‸'), 'speed'],
    [['a.yaml', `${YAML}steps:\n  - local: "open\n  - nocolon\n    x\n  - service: { ‸\n`], 'state'],
    [tomlStep('pack‸'), 'package when'],
    [tomlStep('service = { name = "a", ‸'), 'state'],
    [tomlStep('service.‸'), 'state'],
    [tomlStep('[steps.service]\n‸'), 'state'],
    [tomlStep('print = "open\nti‸'), 'timeout'],
    [['a.toml', `${TOML}[tasks.‸`], 'remote package'],
    [['a.toml', `${TOML}[tasks.service.up]\n‸`], 'state when'],
    [['a.toml', `${TOML}[[ste‸`], 'steps'],
    [['a.toml', `${TOML}steps = [\n  { local = "a" },\n  { rem‸\n  { local = "b" },\n]\n`], 'remote'],
    [['a.toml', `${TOML}steps = [\n  { rem‸`], 'remote'],
    [['a.toml', `${TOML}[variables.defined]\nown = 1\n‸`], 'ports', 'own'],
    [['a.yaml', `${YAML}hosts:\n  own: {}\n  ‸`], 'web1', 'own web all'],
    [['a.yaml', `${YAML}hosts:\n  ‸`], 'web1', 'web all'],
    [['a.toml', `${TOML}[tasks.local.‸`], 'build'],
    [['a.toml', `${TOML}variables.defined.own = 1\n[environments.live.variables.defined]\n‸`], 'ports own', 'env'],
    [['a.toml', `${TOML}[‸`], 'steps server', 'description version'],
    [yamlStep('service: { name: a, state:‸ }'), '', 'enabled started'],
    [yamlStep('hosts:‸'), '', 'build web1'],
    [yamlStep('local: a # ‸'), '', 'local release'],
  ]));

test('values are offered: choices, tasks, sequences, hosts and files', () =>
  expectOffers([
    [yamlStep('service: { name: a, state: ‸ }'), 'started stopped'],
    [yamlStep('local: a\n    allow_failure: ‸'), 'true false'],
    [yamlStep('local: a\n    rollback: ‸'), 'true false all'],
    [yamlStep('task: ‸'), 'build nginx.reload', 'deploy'],
    [yamlStep('sequence: "de‸'), 'deploy', 'build'],
    [yamlStep('notify: [build, ‸'), 'build deploy'],
    [yamlStep('hosts: web1,!‸'), 'web1 web all'],
    [['a.yaml', `${YAML}hosts:\n  new:\n    tags: [‸`], 'web', 'all web1 sccCursorMark'],
    [yamlStep('set: { hosts: ‸ }'), '', 'web1'],
    [yamlStep('parallel:\n      - { name: one, local: a }\n      - { name: two, local: a, needs: ‸ }'), 'one', 'two'],
    [yamlStep('write: { template: ‸ }'), 'lib.yaml'],
    [yamlStep('unarchive: { source: ‸ }'), 'lib.yaml'],
    [tomlStep('hosts = ["w‸'), 'web1 web'],
    [['a.toml', `${TOML}steps = ["build", "‸`], 'build deploy'],
    [['a.toml', 'parent = "b‸\nsteps = []'], 'base.toml'],
    [yamlStep('local: echo ‸'), '', 'release true'],
  ]));

test('the names in scope are offered in every kind of hole, closed or not', () =>
  expectOffers([
    [yamlStep('local: echo {‸'), 'release ports said nginx__root basename', 'later slot item speed facts'],
    [yamlStep('local: "echo {trim:re‸'), 'release'],
    [yamlStep('local: echo {env:‸}'), 'MODE', 'release PATH'],
    [yamlStep("local: 'it''s {‸"), 'release'],
    [['a.yaml', `${YAML}steps: [build]\nfinally:\n  - print: \${{ ‸`], 'error'],
    [yamlStep('local: echo {now:‸}'), '', 'release'],
    [yamlStep('{ for_each: [1], as: log_dir, print: "{log-‸}" }'), 'log-dir nginx__root'],
    [yamlStep('local: echo ${‸'), '', 'release'],
    [yamlStep('local: echo ${{ release }} ‸'), '', 'release'],
    [
      yamlStep('local: |\n      a\n      echo ${{ 1 + ‸\n      b'),
      'release said steps facts parseJson Math',
      'later loop Python',
    ],
    [yamlStep('local: echo ${{ "re‸'), '', 'release'],
    [yamlStep('{ hosts: web, for_each: ports, remote: "echo ${{ ‸'), 'slot item loop host'],
    [yamlStep('when: sa‸'), 'said release', 'later'],
    [yamlStep('assert: said && ‸'), 'said'],
    [yamlStep('for_each: ports\n    as: port\n    write: { content: "{‸" }'), 'port said'],
    [yamlStep('local: a\n    on-fail: [{ print: "${{ error.‸" }]'), 'message exit_code'],
    [tomlStep('local = "echo {‸'), 'release said', 'later'],
    [tomlStep('local = """\necho ${{ ‸\n"""'), 'release said'],
    [tomlStep("print = '${{ facts.os.‸"), 'id family'],
    [['a.toml', `${TOML}[variables.defined]\na = "{‸\nz = 1\n`], 'release z'],
    [['a.toml', `${TOML}[tasks.remote.unused]\ncommand = "{‸`], 'release'],
    [['a.toml', `${TOML}[sequences.s]\ninputs.size.default = 1\nsteps = [{ print = "{‸`], 'size release'],
  ]));

test("fields and methods follow the compiler's types", () =>
  expectOffers([
    [yamlStep('print: ${{ facts.‸'), 'os cpus', 'release'],
    [yamlStep('print: ${{ steps.‸'), 'first'],
    [yamlStep('print: ${{ steps.first.‸ }}'), 'stdout status'],
    [yamlStep('print: ${{ said.‸'), 'split length', 'map'],
    [yamlStep('print: ${{ ports[0].‸'), 'toFixed', 'split'],
    [yamlStep('print: ${{ said.split(",").‸'), 'map join', 'split'],
    [yamlStep('print: ${{ 1 > 0 ? said.trim().‸'), 'split'],
    [yamlStep('print: ${{ facts.mounts.map((mount) => mount.‸'), 'free_mb'],
    [yamlStep('print: ${{ ports.map((each) => ‸'), 'each'],
    [yamlStep('print: ${{ facts["‸'), 'os'],
    [yamlStep('print: ${{ said["‸'), '', 'split release'],
    [yamlStep('{ name: a b, local: a }\n  - print: ${{ steps["a b"].‸'), 'stdout'],
    [yamlStep('print: ${{ Object.entries(env).map(([key, value]) => ‸'), 'key value'],
    [yamlStep('print: ${{ Math.‸'), 'floor PI'],
  ]));

test('a name that cannot follow a dot is offered only in brackets', async () => {
  const e = await editor(FILES);
  const after = (code) => yamlStep(`{ name: a b, local: a }\n  - when: ${code}`);
  expect(await e.offers(...after('steps.‸'))).toEqual(['first']);
  expect(await e.completed(...after('steps["a ‸"]'), 'a b')).toBe(after('steps["a b"]')[1]);
});

test('an imported file, a parent and a template see the names that they are compiled with', () =>
  expectOffers(
    [
      [
        ['lib.yaml', 'variables: { defined: { root: a } }\ntasks:\n  local:\n    reload:\n      command: echo {‸\n'],
        'root',
        'own nginx__root',
      ],
      [['lib.yaml', 'tasks: { local: { reload: { command: a } } }\nsequences:\n  s:\n    - ‸\n'], 'reload', 'build'],
      [['base.toml', '[tasks.local.build]\ncommand = "{‸'], 'own'],
      [['hosts.yaml', 'hosts:\n  a:\n    ‸'], 'port tags'],
      [['t.txt', 'a ${{ ‸'], 'own item'],
      [['t.j2', '{% for row in own %}\n{{ ‸'], 'own row', 'item'],
      [['t.j2', '{{ facts.os.‸ }}'], 'family'],
      [['t.j2', '{{ own | ‸ }}'], 'default upper', 'own'],
      [['t.j2', 'plain ‸'], '', 'own'],
    ],
    {
      ...FILES,
      'a.yaml': `${YAML}inventory: hosts.yaml\nvariables: { defined: { own: 1 } }\nsteps:\n  - build\n  - nginx.reload\n  - { for_each: [1], write: { template: t.txt, destination: a } }\n  - write: { template: t.j2, destination: a }\n`,
      'hosts.yaml': 'hosts: {}\n',
      't.txt': '',
      't.j2': '',
    },
  ));

test('a completion replaces the word, and writes what the format needs', async () => {
  const e = await editor(FILES);
  for (const [[name, text], label, word, written] of [
    [yamlStep('pack‸'), 'package', 'pack‸', 'package: '],
    [yamlStep('lo‸cl: a'), 'local', 'lo‸cl', 'local'],
    [yamlStep('nginx.re‸'), 'nginx.reload', 'nginx.re‸', 'nginx.reload'],
    [tomlStep('ti‸'), 'timeout', 'ti‸', 'timeout = '],
    [tomlStep('task = bu‸'), 'build', 'bu‸', '"build"'],
    [tomlStep('once = ‸'), 'true', '‸', 'true'],
    [tomlStep('print = "a-{re‸}"'), 'release', 're‸', 'release'],
    [['a.toml', `${TOML}[tasks.re‸`], 'remote', 're‸', 'remote'],
  ])
    expect.soft(await e.completed(name, text, label)).toBe(text.replace(word, written));
});

test("hover gives a value's type and origin, or a field's line of the manual, and never a value", async () => {
  const e = await editor(FILES);
  for (const [[name, text], wanted] of [
    [yamlStep('local: echo {rel‸ease}'), 'release: string\n\nAn input. What to ship.\n\nIn base.toml:1'],
    [yamlStep('local: echo {to‸ken}'), 'token: string\n\nAn input. It is secret.\n\nIn base.toml:3'],
    [yamlStep('print: ${{ ‸ports.length }}'), 'ports: list of integer\n\nA variable.\n\nIn base.toml:7'],
    [yamlStep('{ local: a, when: sa‸id === "a" }'), 'said: string\n\nSet by the step `first`.\n\nIn a.yaml:4'],
    [yamlStep('{ hosts: web, remote: "a {sl‸ot}" }'), 'slot: integer\n\nA variable of the host.\n\nIn base.toml:13'],
    [yamlStep('{ for_each: ports, print: "{it‸em}" }'), 'item: integer\n\nFrom the loop around.\n\nIn a.yaml:5'],
    [yamlStep('print: ${{ facts.cp‸us }}'), 'cpus: integer\n\n`cpus`, `memory_mb`: Whole numbers.'],
    [yamlStep('print: "{e‸xt:said}"'), 'ext(text: Text): string\n\n`{ext:file}`: the last extension, or nothing.'],
    [yamlStep('print: ${{ said.pad‸Start(2) }}'), 'padStart(length: number, filler?: Text): string'],
    [yamlStep('bui‸ld'), 'build: local task\n\nMakes it.\n\nIn base.toml:14'],
    [tomlStep('print = "a"\ntime‸out = 1'), 'timeout: number | text\n\nSeconds, or "500ms", "2m", "1h".'],
    [['a.toml', `${TOML}[variables.defined]\nsi‸ze = 1.5\n`], 'size: number\n\nA variable.\n\nIn a.toml:4'],
    [yamlStep('local: echo rel‸ease'), undefined],
  ])
    expect.soft(await e.hover(name, text)).toBe(wanted);
  expect(await e.hover(...yamlStep('service: { name: a, sta‸te: started }'))).toMatch(
    /^state: text\n\n.+ One of started, /,
  );
  expect(await e.hover(...yamlStep('{ name: s, stat: /a }\n  - print: ${{ steps.s.exi‸sts }}'))).toMatch(
    /^exists: boolean\n\n(?!A field)/,
  );
});

test('every fact and modifier has its line of the manual', async () => {
  const e = await editor(FILES);
  for (const name of FACT_NAMES)
    expect.soft(await e.hover(...yamlStep(`when: facts.‸${name}`))).toMatch(new RegExp(`\n\n.*\`${name}\`.*: `));
  for (const name of [...MODIFIERS, 'env', 'now'])
    expect.soft(await e.hover(...yamlStep(`print: "{‸${name}:said}"`))).toContain(`\`{${name}`);
});

test('definitions are found across parents and imports', async () => {
  const e = await editor(FILES);
  for (const [[name, text], ...wanted] of [
    [yamlStep('local: echo {rel‸ease}'), 'base.toml:1 release'],
    [yamlStep('local: echo ${{ nginx__ro‸ot'), 'lib.yaml:3 root'],
    [yamlStep('nginx.rel‸oad'), 'lib.yaml:6 reload'],
    [tomlStep('sequence = "dep‸loy"'), 'base.toml:17 deploy'],
    [tomlStep('sequence = "deploy"\nwith = { spe‸ed = 1 }'), 'base.toml:18 speed'],
    [tomlStep('hosts = "w‸eb"'), 'base.toml:10 web1'],
    [tomlStep('print = "{sa‸id}"'), 'a.toml:5 "said"'],
    [['a.yaml', YAML.replace('base', 'ba‸se')], 'base.toml:1'],
    [['a.yaml', YAML.replace('lib', 'l‸ib')], 'lib.yaml:1'],
    [['a.yaml', `${YAML}variables: { defined: { ports: 1 } }\nsteps: [{ print: "{po‸rts}" }]`], 'a.yaml:3 ports'],
    [yamlStep('local: echo {no‸ne}')],
  ])
    expect.soft(await e.definitions(name, text), text).toEqual(wanted);
});

test('the outline has the declarations and the steps, of a half-written file too', async () => {
  const e = await editor();
  const lines = (symbols, indent = '') =>
    symbols.flatMap(({ name, detail, range, children }) => [
      `${indent}${name}${detail ? ` (${detail})` : ''} ${range.start.line + 1}-${range.end.line + 1}`,
      ...lines(children, `${indent}  `),
    ]);
  await e.put(
    'a.toml',
    `
    [variables.defined]
    port = 80
    [tasks.local.build]
    command = "make
    [[steps]]
    name = "ship"
    parallel = ["build", { print = "a" }]
    on-fail = [{ task = "build" }]
    time`,
  );
  expect(lines(await e.request('documentSymbol', 'a.toml'))).toEqual([
    'variables 1-2',
    '  port (defined) 2-2',
    'tasks 3-4',
    '  build (local) 3-4',
    'steps 5-8',
    '  ship (parallel) 5-8',
    '    build 7-7',
    '    print 7-7',
    '    on-fail 8-8',
    '      build (task) 8-8',
  ]);
  await e.put(
    'site.yml',
    '- hosts: web\n  roles: [nginx]\n  tasks:\n    - block:\n        - name: Say\n          debug:\n',
  );
  expect(lines(await e.request('documentSymbol', 'site.yml'))).toEqual([
    'web 1-6',
    '  roles 2-2',
    '    nginx 2-2',
    '  tasks 3-6',
    '    block 4-6',
    '      block 4-6',
    '        Say (debug) 5-6',
  ]);
});
