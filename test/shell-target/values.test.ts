import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { lines } from '../support/project.ts';
import { scripted } from './support.ts';

/** Each looks like one of the script's own types, marks or separators. */
const TEXTS = ['nginx:latest', 'x:k:y', ':v:', 'k v:l', "l 'sa'", 't', '?k', '@k', 'word:l', '-', '*', '=', ''];

test('a text stays what it is, whatever it looks like', async () => {
  const steps = [
    { for_each: 'texts', local: `printf '%s\\n' {item} "{item}"` },
    { for_each: 'texts.map(x => [x, x])', as: ['k', 'v'], print: '{k}\n{v}\n' },
    { for_each: 'Object.fromEntries(texts.map(x => [x, x]))', as: ['k', 'v'], print: '{k}\n{v}\n' },
    { for_each: 'texts', steps: [{ set: { copy: '{item}' } }, { local: ['printf', '%s\\n', '{item}', '{copy}'] }] },
  ];
  const script = await scripted(stringify({ variables: { required: { texts: { type: 'list' } } }, steps }));
  const run = await script.run(['--var', `texts=${JSON.stringify(TEXTS)}`]);
  expect(lines(run), run.stderr).toEqual(steps.flatMap(() => TEXTS.flatMap((text) => [text, text])));
});

test('holes with like names stay apart, and a line of text that starts with # hides no code', async () => {
  const script = await scripted(`
    variables: { required: { ip: { default: a }, ip1: { default: b } } }
    steps:
      - local: echo {ip1} ${'{ip}'.repeat(10)}
      - print: \${{ (ip + "\\n#").trimEnd().toUpperCase() }}
  `);
  expect(await script.run()).toMatchObject({ code: 0, stdout: `b ${'a'.repeat(10)}\nA\n#\n` });
});

test('a user or a log that comes out empty fails the step before it runs', async () => {
  const script = await scripted(`
    server: { host: h }
    variables: { required: { empty: { default: "" } } }
    steps:
      - { remote_sudo: { command: echo ran, user: "{empty}" }, allow_failure: true }
      - local: { command: echo ran, detach: "{empty}" }
  `);
  const { code, stdout, stderr } = await script.run(['--local']);
  expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
  expect(stderr).toMatch(/`user` is empty.*`detach` is empty/s);
});
