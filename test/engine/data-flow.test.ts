import { describe, expect, test } from 'vitest';
import { lines, NODE_TARGETS, project, runYaml, TARGETS } from '../support/project.ts';

describe.each(TARGETS)('%s', (target) => {
  test('capture converts its text, and hides only stdout', async () => {
    const run = await runYaml(
      target,
      String.raw`
      steps:
        - { local: 'printf " a\n b \n\n"; echo noise >&2', capture: text }
        - { local: echo 41, capture: { name: count, as: integer } }
        - { local: echo true, capture: { name: healthy, as: boolean } }
        - { local: 'printf "x\ny z\n"', capture: { name: names, as: lines } }
        - { when: healthy, local: 'printf "<%s>" {text} {names} ${'${{ count + 1 }}'}' }
      `,
      ['-q'],
    );
    expect(run).toMatchObject({ code: 0, stdout: '< a\n b ><x><y z><42>', stderr: 'noise\n' });
  });

  test('output that is not of the declared type fails the step', async () => {
    const run = await runYaml(
      target,
      'steps: [{ local: echo many, capture: { name: count, as: integer } }, { print: "{count}" }]',
    );
    expect(run).toMatchObject({ code: 1, stdout: '', stderr: expect.stringMatching(/count.*integer/) });
  });

  test('bytes that are not UTF-8 pass through a capture unchanged', async () => {
    const run = await runYaml(
      target,
      String.raw`
      steps:
        - { local: 'printf "\377\303\251\200a"', capture: blob }
        - { local: cat, stdin: "{blob}" }
        - local: printf %s {blob}
      `,
    );
    expect(run.bytes.toString('hex')).toBe('ffc3a98061'.repeat(2));
  });

  test('extract chains its patterns, takes a default, and fails without one', async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - local: "echo 'name: shop'; echo 'build: nightly 4.2'; echo 'took 17 s' >&2"
          extract:
            app: '^name: (.+)$'
            version: { patterns: ['build: (.+)', '[[:digit:]]+\\.[0-9]+'] }
            seconds: { patterns: 'took ([0-9]+)', from: stderr, as: integer }
            owner: { patterns: 'owner: (.+)', default: nobody }
        - print: "{app} {version} \${{ seconds + 1 }} {owner}"
        - { local: "true", extract: { missing: 'x+' } }
      `,
    );
    expect(lines(run).at(-1)).toBe('shop 4.2 18 nobody');
    expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining('cannot extract missing') });
  });

  test('steps.NAME holds how a step ended, failed or not', async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - { name: a probe, local: "echo out; echo err >&2; exit 7", allow_failure: true }
        - { name: read-id, local: echo 12, capture: id }
        - print: \${{ steps["a probe"].status }} \${{ steps["a probe"].exit_code }} \${{ steps["a probe"].stdout }} \${{ steps["a probe"].stderr }}
        - print: \${{ steps.read_id.outputs.id }} \${{ steps.read_id.exit_code }}
      `,
    );
    expect(lines(run)).toEqual(['out', 'failed 7 out err', '12 0']);
  });

  test("a block's outputs are those of its steps, whichever branch ran", async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - name: sizes
          for_each: [1, 9]
          steps: [{ when: item > 5, set: { size: large }, else: [{ set: { size: small } }] }]
        - print: \${{ steps.sizes.results.map(r => r.outputs.size).join() }}
      `,
    );
    expect(lines(run)).toEqual(['small,large']);
  });

  test('the innermost variable wins, and set outlives a block but not its own variables', async () => {
    const run = await runYaml(
      target,
      `
      variables:
        defined: { who: file, greeting: "hello {who}" }
      steps:
        - variables: { line: "{who}!", who: "{who}+block" }
          steps:
            - local: echo {line} {greeting}
            - set: { who: changed, kept: "{who}" }
        - local: echo {who} {kept}
      `,
    );
    expect(lines(run)).toEqual(['file+block! hello file', 'file changed']);
  });

  test('a table sequence sees only the file and its inputs; a list shares its caller', async () => {
    const run = await runYaml(
      target,
      `
      variables:
        defined: { place: file }
      tasks:
        print: { show: { text: "list {place}" } }
      sequences:
        shared: [show]
        own:
          private: true
          inputs: { count: { type: integer }, unit: { default: "of {place}" } }
          returns: \${{ count * 2 }}
          steps: [{ print: "table {place} {count} {unit}" }]
      steps:
        - variables: { place: caller }
          steps:
            - sequence: shared
            - { sequence: own, with: { count: 4 }, capture: doubled }
        - print: \${{ doubled + 1 }}
      `,
    );
    expect(lines(run)).toEqual(['list caller', 'table file 4 of file', '9']);
  });

  test('a public sequence is an entry point with inputs and args; a private one is not', async () => {
    const scenario = project({
      's.yaml': `
        sequences:
          hidden: { private: true, steps: [{ local: echo noise }] }
          say-hi:
            inputs: { who: {} }
            returns: '{who} \${{ args.join("+") }}'
            steps: [{ sequence: hidden }]
      `,
    });
    const run = await scenario.run(target, ['say_hi', '--var', 'who=Ada', '--', 'a', '--b']);
    expect(run).toMatchObject({ code: 0, stdout: 'Ada a+--b\n', stderr: expect.stringContaining('noise') });
    for (const args of [['hidden'], []])
      expect(await scenario.run(target, args)).toMatchObject({ code: 2, stderr: expect.stringContaining('say-hi') });
  });

  test('a step adds its options to those of its task', async () => {
    const run = await runYaml(
      target,
      `
      tasks:
        local:
          show: { command: "echo {a} {b} $X $Y", variables: { a: task, b: task }, env: { X: task, Y: task }, when: a !== "off" }
      steps:
        - { task: show, variables: { b: step }, env: { Y: step } }
        - { task: show, when: true, variables: { a: "off" } }
        - { task: show, when: false }
      `,
    );
    expect(lines(run)).toEqual(['task step task step']);
  });

  test('env is strongest on the step, then the sequence, the file, env files and the process', async () => {
    const scenario = project({
      's.yaml': `
        embed: [app.env]
        env_files: [app.env, { path: absent.env, optional: true }]
        env: { A: file, B: file, C: "file+{env:C}" }
        sequences:
          show: { private: true, env: { A: sequence, B: sequence }, steps: [{ local: "echo $A $B $C $D $E {env:B}" }] }
        steps: [{ sequence: show, env: { A: step } }]
      `,
      'app.env': 'A=dotenv\nB=dotenv\nC=dotenv\nD=dotenv\n',
    });
    const env = Object.fromEntries([...'ABCDE'].map((name) => [name, 'process']));
    expect(lines(await scenario.run(target, [], { env }))).toEqual([
      'step sequence file+dotenv dotenv process sequence',
    ]);
  });

  test('environ lasts to the end of its sequence, and can save, clear and restore', async () => {
    const scenario = project({
      's.yaml': `
        env: { A: file }
        tasks:
          local: { show: { command: 'echo "$A/$B/$OWN"' } }
        sequences:
          inner: [{ environ: { set: { A: inner } } }, show]
        steps:
          - environ: { save: before, load: more.env }
          - { env: { Z: z }, steps: [{ environ: { set: { A: changed } } }] }
          - inner
          - show
          - environ: { clear: ["B", "OW*"] }
          - show
          - environ: { restore: before }
          - show
        embed: [more.env]
      `,
      'more.env': 'B=loaded\n',
    });
    const run = await scenario.run(target, [], { env: { OWN: 'own' } });
    expect(lines(run)).toEqual(['inner/loaded/own', 'changed/loaded/own', 'changed//', 'file//own']);
  });

  test('cwd nests, and an empty one fails instead of staying put', async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - local: mkdir -p a/b
        - { cwd: a, steps: [{ cwd: b, local: 'echo "\${PWD#*/project/}"' }] }
        - { local: "true", capture: nowhere }
        - { cwd: "{nowhere}", local: echo not reached }
      `,
    );
    expect(run).toMatchObject({ code: 1, stdout: 'a/b\n' });
  });

  test('a template file is rendered with expressions only, and may be chosen in the run', async () => {
    const scenario = project({
      's.yaml': `
        variables:
          defined: { port: 8080 }
        steps:
          - for_each: [web, db]
            write: { template: "conf/{item}.tpl", destination: "{item}.conf" }
          - local: cat web.conf db.conf
      `,
      'conf/web.tpl': 'listen ${{ port + 1 }} {port} $host \\${{ kept }}\n',
      'conf/db.tpl': 'name=${{ item }}\n',
    });
    expect(lines(await scenario.run(target))).toEqual(['listen 8081 {port} $host ${{ kept }}', 'name=db']);
  });

  test('--only and --skip go by name and tag, and refuse to leave out a value that is needed', async () => {
    const scenario = project({
      's.yaml': `
        finally: [{ print: finally }]
        steps:
          - { name: build, local: echo v1, capture: version }
          - name: ship
            steps:
              - { name: upload, tags: [net], print: "upload {version}" }
              - { name: restart, print: restart }
          - { tags: net, print: notify }
      `,
    });
    expect(lines(await scenario.run(target, ['--only', 'restart']))).toEqual(['restart', 'finally']);
    expect(lines(await scenario.run(target, ['--skip', 'net']))).toEqual(['restart', 'finally']);
    const needy = await scenario.run(target, ['--only', 'ship']);
    expect(needy).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(/upload.*version.*build/) });
    expect(await scenario.run(target, ['--skip', 'biuld'])).toMatchObject({ code: 2, stdout: '' });
  });
});

describe.each(NODE_TARGETS)('%s', (target) => {
  test('JSON, YAML and fractions are captured as data, and results keep the order of their input', async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - { local: [echo, '{"a": [1, 2]}'], capture: { name: json, as: json } }
        - { local: "echo 'b: {c: 3}'", capture: { name: yaml, as: yaml } }
        - { local: echo 0.5, capture: { name: half, as: number } }
        - print: \${{ json.a[1] + yaml.b.c + half }}
        - { name: each, for_each: [0.2, 0], max_parallel: 2, local: "sleep {item}; echo {item}s", capture: slept }
        - print: \${{ steps.each.results.map(r => r.item + ":" + r.outputs.slept).join() }}
      `,
    );
    expect(lines(run)).toEqual(['5.5', '0.2:0.2s,0:0s']);
  });

  test('a capture past 64 MiB stops the command and fails the step', async () => {
    const run = await runYaml(target, 'steps: [{ local: "yes", capture: endless }]');
    expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining('64 MiB') });
  });
});

test('--var replaces a defined variable when compiling, as text; a bundle refuses it', async () => {
  const scenario = project({
    's.yaml': `
      variables:
        defined: { flags: -a -b, count: 2 }
      steps: [{ local: 'printf "<%s>" {flags} \${{ count * 2 }}' }]
    `,
  });
  const vars = ['--var', 'flags=-x; -y', '--var', 'count=5'];
  expect((await scenario.run('interpret', vars)).stdout).toBe('<-x; -y><10>');
  expect((await scenario.run('node', [], { build: vars })).stdout).toBe('<-x; -y><10>');
  expect(await scenario.run('node', vars)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('[variables.required]'),
  });
  expect(await scenario.run('interpret', ['--var', 'cuont=1'])).toMatchObject({ code: 2, stdout: '' });
});

test("a secret that a command spells out is masked in the step's label too", async () => {
  const options = { env: { API_TOKEN: 'tok-12345678' } };
  const { stdout } = await runYaml('interpret', 'steps: [{ local: echo tok-12345678 }]', ['--format', 'json'], options);
  expect([stdout.includes('"label":"echo ***"'), stdout.includes('tok-')]).toEqual([true, false]);
});
