import { describe, expect, test } from 'vitest';
import { lines, project, RUNTIMES, TARGETS } from '../support/project.ts';

describe.each(RUNTIMES)('%s', (target) => {
  const run = async (files, args = [], options = {}) => {
    const result = await project(files).run(target, ['-q', ...args], options);
    expect(result).toMatchObject({ code: 0, stderr: '' });
    return lines(result);
  };

  test("nothing of the scenario's takes the place of an imported variable, wherever it is read", async () => {
    const said = await run({
      's.yaml': `
        imports: { my-lib: lib/a.yaml }
        variables: { defined: { word: outer, flags: -outer, args: hidden } }
        hosts: { h: { transport: local, variables: { word: of-host, zone: eu } } }
        steps:
          - set: { word: "{word}-set" }
          - { task: my-lib.say, for_each: [looped], as: word }
          - { hosts: h, sequence: my_lib.all }
          - print: "{word} {flags} {args}"
      `,
      'lib/a.yaml': `
        variables: { defined: { word: inner, flags: "-a {word}", both: "{uppercase:word}!" } }
        tasks:
          local:
            say: { command: "printf '[%s]' {flags} {both}; echo" }
          print:
            restart: { text: "handler {word}" }
        sequences:
          all:
            - print: \${{ [word, zone, args.length].join(" ") }}
            - { write: { template: page.j2, destination: out }, notify: restart }
            - write: { template: plain.txt, destination: plain }
            - local: cat out plain
      `,
      'lib/page.j2': '{{ word }} {% include "part.j2" %} {{ flags }}\n',
      'lib/templates/part.j2': '{{ both }}',
      'lib/plain.txt': '${{ word }}\n',
      'plain.txt': 'of the scenario',
      'templates/part.j2': 'of the scenario',
    });
    expect(said).toEqual([
      '[-a][inner][INNER!]',
      '[h] inner eu 0',
      '[h] inner INNER! -a inner',
      '[h] inner',
      '[h] handler inner',
      'outer-set -outer hidden',
    ]);
  });

  test("an imported file's own steps hide and set its variables, and leave the scenario's alone", async () => {
    const said = await run({
      's.toml': `
        imports.a = "a.toml"
        variables.defined.word = "outer"
        steps = [{ sequence = "a.show", with = { word = "given" } }, "a.change", "a.tell", { print = "{word} {left}" }]
      `,
      'a.toml': `
        variables.defined = { word = "inner", item = "none" }
        tasks.print.tell.text = "{word} {item}"
        [sequences]
        show = { inputs = { word = {} }, steps = ["tell"] }
        change = [
          { task = "tell", for_each = ["one"], variables = { word = "of-step" } },
          { local = "echo captured", capture = "word" },
          { set = { left = "over" } },
        ]
      `,
    });
    expect(said).toEqual(['given none', 'of-step one', 'captured none', 'outer over']);
  });

  test('imports nest, come from parents, and share a file that is named twice', async () => {
    const said = await run({
      's.yaml': `
        parent: base/p.yaml
        imports: { web: lib/web.yaml, again: lib/../lib/tls/tls.yaml }
        tasks: { print: { show: { text: mine } } }
        steps: [web.install, web.tls.show, again.show, show]
      `,
      'base/p.yaml': 'imports: { tls: ../lib/tls/tls.yaml }\nfinally: [tls.show]',
      'lib/web.yaml': `
        imports: { tls: tls/tls.yaml }
        variables: { defined: { tls__port: 8443 } }
        tasks: { print: { show: { text: web } } }
        sequences: { install: [show, tls.show] }
      `,
      'lib/tls/tls.yaml': 'variables: { defined: { port: 443 } }\ntasks: { print: { show: { text: "tls {port}" } } }',
    });
    expect(said).toEqual(['web', 'tls 8443', 'tls 8443', 'tls 8443', 'mine', 'tls 8443']);
  });

  test('an imported input is asked for only if a step reads it, and the scenario may fix it', async () => {
    const files = {
      's.yaml': 'imports: { db: db.yaml }\nvariables: { defined: { db__name: shop } }\nsteps: [db.connect]',
      'db.yaml': `
        variables:
          required: { name: {}, port: { type: integer }, key: { secret: true }, admin: {} }
        sequences:
          connect: { steps: [{ print: "{name} \${{ port + 1 }} {key}" }] }
          drop: { steps: [{ hosts: databases, remote: "drop {admin}" }] }
      `,
    };
    const env = { SCC_VAR_DB__KEY: 'sesame' };
    expect(await run(files, ['--var', 'db__port=1'], { env })).toEqual(['shop 2 ***']);
    const missing = await project(files).run(target, [], { env });
    expect(missing).toMatchObject({ code: 2, stderr: expect.stringContaining('input db__port has no value') });
  });
});

test.each(TARGETS)(
  "%s: paths start at the imported file's folder, and its sequences are no entry points",
  async (target) => {
    const made = project({
      's.yaml':
        'imports: { a: lib/a.yaml }\nserver: { transport: local }\nsteps: [a.send, { local: "cat $SCRATCH/note" }]',
      note: 'of the scenario\n',
      'lib/a.yaml': `
      sequences:
        send:
          steps:
            - sftp_copy: { source: note, destination: "{env:SCRATCH}/note" }
            - local: { script: hello.sh }
    `,
      'lib/note': 'of the library\n',
      'lib/hello.sh': 'echo hello',
    });
    const command = await made.command(target);
    const cwd = target === 'interpret' ? made.dir : made.away;
    expect(lines(await made.spawn(command, { cwd }).done)).toEqual(['hello', 'of the library']);
    expect((await made.spawn([...command, 'a.send'], { cwd }).done).code).toBe(2);
  },
);

test('resolve shows what is imported with its place, and convert keeps the way to it', async () => {
  const made = project({
    's.yaml': 'imports: { env: lib/a.yaml }\nsteps: [env.say]',
    'lib/a.yaml': 'variables: { defined: { word: hi } }\nsequences: { say: [{ print: "{word}" }] }',
  });
  const { stdout } = await made.scc(['resolve', 's.yaml']);
  expect(stdout).toMatch(/env__word: hi +# lib\/a.yaml:1\nsequences:\n {2}env.say:/);
  expect((await made.scc(['graph', 's.yaml'])).stdout).toContain('print {word}');
  await made.scc(['convert', 's.yaml', '-o', 'moved/s.toml']);
  expect(lines(await made.scc(['interpret', 'moved/s.toml']))).toEqual(['hi']);
});

test("an imported list that sets one of the scenario's variables is warned of", async () => {
  const made = project({
    's.yaml': `
      imports: { a: a.yaml }
      variables: { defined: { folder: /srv, release: "1", own: x } }
      steps: [a.table, a.list, { print: "{folder} {release} {own} {fresh}" }]
    `,
    'a.yaml': `
      variables: { defined: { own: y } }
      sequences:
        table: { steps: [{ set: { folder: /opt } }, { print: "{folder}" }] }
        list: [{ set: { folder: /tmp, own: z, fresh: f } }, { local: uname, capture: release }, { print: "{own}" }]
    `,
  });
  const { stderr } = await made.scc(['check', 's.yaml']);
  const warned = [...stderr.matchAll(/W137\]: `(\w+)`.*\n --> (\S+):\d+\n/g)].map(([, name, at]) => `${name} ${at}`);
  expect(warned, stderr).toEqual(['folder a.yaml:4', 'release a.yaml:4']);
});

test('each mistake is reported where it is written', async () => {
  const made = project({
    's.yaml': `
      parent: base.yaml
      imports: { a: lib/a.yaml, b: lib/b.yaml }
      variables: { defined: { mine: text } }
      tasks: { print: { own: { text: "{mine}" } } }
      steps: [a.run, a.rnu, own, { print: "{theirs}" }]
    `,
    'base.yaml': 'name: base',
    'lib/a.yaml': `
      imports: { b: b.yaml, c: c.yaml }
      env: { A: b }
      hosts: { h: {} }
      variables: { defined: { theirs: 1, c__size: 1 } }
      sequences:
        run: [{ local: "echo {mine}" }, own, { assert: theirs.trim() }]
    `,
    'lib/b.yaml': 'imports: { a: a.yaml, c: c.yaml }\nvariables: { defined: { c__size: 2 } }',
    'lib/c.yaml': 'variables: { defined: { size: 0 } }',
    'unreadable.yaml': `
      parent: base.yaml
      imports: { tool: tool.yaml, a.b: lib/c.yaml, base: base.yaml, gone: lib/gone.yaml }
      steps: [gone.run]
    `,
    'tool.yaml': 'dyngle: { operations: { hello: [echo hello] } }',
  });
  const { code, stderr } = await made.check(['unreadable.yaml']);
  expect(code).toBe(2);
  await expect(stderr).toMatchFileSnapshot('snapshots/imports.txt');
});
