import assert from 'node:assert/strict';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { startLanguageClient } from '../../test/support/language-client.ts';

const STEPS = 200;

const HEAD = `server: { host: web.invalid }
variables:
  required:
    replicas: { type: integer, default: 2 }
    zones: { type: list, default: [north, south] }
steps:
  - { local: git describe, capture: said0 }
`;

/** Each has an expression of its own, and reads what an earlier step has captured. */
function step(n) {
  const said = `said${n - 1 - ((n - 1) % 4)}`;
  return [
    `  - local: echo \${{ ${said}.trim().split("-").length + ${n} }}\n    capture: said${n}\n`,
    `  - remote_sudo: scale web${n} \${{ replicas * ${n} }} {${said}}\n`,
    `  - remote: drain {${said}}\n    when: replicas > ${n} && zones.includes("z${n}")\n`,
    `  - print: \${{ zones.map((zone) => zone + ${said} + ${n}).join(", ") }}\n`,
  ][n % 4];
}

export default {
  work: `scc lsp checks ${STEPS} steps with expressions again after an edit`,
  against: 'node -e 0',
  unit: 'ms',
  bar: 3,
  rounds: 25,
  async setUp(bench) {
    const folder = mkdtempSync(join(bench.dir, 'row-'));
    const path = join(folder, 'scenario.yaml');
    const text = HEAD + Array.from({ length: STEPS - 1 }, (_, index) => step(index + 1)).join('');
    writeFileSync(path, text);
    const editor = await startLanguageClient([...bench.scc, 'lsp'], { folder, env: bench.env });
    const uri = pathToFileURL(path).href;
    assert.deepEqual(await editor.put(uri, text), []);
    let edits = 0;
    return {
      async scc() {
        const name = `missing${++edits}`;
        // The compiler remembers the type of each form of expression, so every edit makes one that it has not seen.
        const edited = text.replace('replicas * 101', `replicas * ${name} + {key${edits}:1}.key${edits}`);
        const began = performance.now();
        const diagnostics = await editor.put(uri, edited);
        const ms = performance.now() - began;
        assert.equal(diagnostics.length, 1);
        assert.match(diagnostics[0].message, new RegExp(`\`${name}\``));
        return ms;
      },
      baseline: async () => (await bench.run([process.execPath, '-e', '0'])).ms,
    };
  },
};
