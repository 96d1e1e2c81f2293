import { expect, test } from 'vitest';
import { project } from '../support/project.ts';

const SCENARIO = `
  hosts: { web1: { tags: [web] } }
  steps:
    - name: build
      parallel:
        - { name: pack, local: "true", needs: [lint, test] }
        - { name: lint, local: "true" }
        - { name: test, local: "true", for_each: [1, 2] }
    - name: roll out
      hosts: web
      remote: "true"
      when: args.length > 0
      else: [{ name: idle, print: nothing }]
      on-fail: [{ name: undo, remote: "true" }]
  finally: [{ name: tidy, local: "true" }]
  sequences:
    odd:
      steps: [{ name: "a \\"b\\" <i>&lt; \`c\` \\\\N #1; \\e[2J", local: "true" }]
`;

const graph = async (...args) => (await project({ 'scenario.yaml': SCENARIO }).scc(['graph', ...args])).stdout;

test('text is a tree of every entry point', async () => {
  expect(await graph()).toMatchInlineSnapshot(`
    "scenario
    ├─ build  [parallel]
    │  ├─ pack  [local]  needs lint, test
    │  ├─ lint  [local]
    │  └─ test  [local; for each item in [1, 2]]
    ├─ roll out  [remote; on web; when args.length > 0]
    │  ├─ else:
    │  │  └─ idle  [print]
    │  └─ on-fail:
    │     └─ undo  [remote]
    └─ finally:
       └─ tidy  [local]

    odd
    ├─ a "b" <i>&lt; \`c\` \\N #1; \\u001b[2J  [local]
    └─ finally:
       └─ tidy  [local]
    "
  `);
});

test('Mermaid has the order, needs, loops and handlers as edges', async () => {
  expect(await graph('--format', 'mermaid')).toMatchInlineSnapshot(`
    "flowchart TD
      s1(["scenario"])
      subgraph in_s2 [" "]
        s2("build<br>parallel")
        s3["pack<br>local"]
        s4["lint<br>local"]
        s5["test<br>local<br>for each item in #91;1, 2#93;"]
      end
      s6["roll out<br>remote<br>on web<br>when args.length #62; 0"]
      s7["idle<br>print"]
      s8["undo<br>remote"]
      s9["tidy<br>local"]
      s10(["odd"])
      s11["a #34;b#34; #60;i#62;#38;lt#59; #96;c#96; #92;N #35;1#59; #92;u001b#91;2J<br>local"]
      s12["tidy<br>local"]
      s1 --> s2
      s2 --> s4
      s2 --> s5
      s5 -.->|next item| s5
      s4 -->|needs| s3
      s5 -->|needs| s3
      s3 --> s6
      s6 -->|else| s7
      s6 -.->|on-fail| s8
      s1 -.->|finally| s9
      s10 --> s11
      s10 -.->|finally| s12
    "
  `);
});

test('Graphviz reads the DOT, and draws a label as the text that it is', async () => {
  const p = project({ 'scenario.yaml': SCENARIO });
  const { stdout } = await p.scc(['graph', '--format', 'dot']);
  const drawn = await p.spawn(['dot', '-Tjson'], { stdin: stdout }).done;
  const { objects, edges } = JSON.parse(drawn.stdout);
  const title = (index) => objects[index]._ldraw_.find(({ text }) => text).text;
  const arrows = edges.map(({ tail, head, label }) => `${title(tail)} -${label ?? ''}-> ${title(head)}`);
  expect(arrows).toEqual(
    expect.arrayContaining([
      'lint -needs-> pack',
      'pack --> roll out',
      'test -next item-> test',
      'roll out -on-fail-> undo',
    ]),
  );
  expect(arrows).toContain('odd --> a "b" <i>&lt; `c` \\N #1; \\u001b[2J');
});

test('an entry point can be named, and a wrong one is refused', async () => {
  expect(await graph('odd')).not.toContain('build');
  const { code, stderr } = await project({ 'scenario.yaml': SCENARIO }).scc(['graph', 'scenario.yaml', 'od']);
  expect([code, stderr]).toEqual([2, expect.stringContaining('there is no entry point "od"')]);
});
