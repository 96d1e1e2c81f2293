import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../esbuild.mjs';

export const SCC = join(ROOT, 'dist/scc.cjs');

// Its hosts are this machine, and web3 cannot run 2.5.0.
const SCENARIO = `
name: shop
hosts:
  web1: { transport: local, tags: [web] }
  web2: { transport: local, tags: [web] }
  web3: { transport: local, tags: [web] }
sequences:
  deploy:
    description: Roll a release out to the web hosts
    inputs:
      version: { label: Version }
    steps:
      - name: migrate the database
        local: ./migrate
      - name: roll out
        hosts: web
        batch: 2
        steps:
          - name: configure
            write: { content: "workers 8\\n", destination: "\${{ host.name }}.conf", remote: true }
          - name: activate
            remote: ./activate {version}
          - name: health check
            remote: ./health \${{ host.name }} {version}
        on-fail:
          - name: roll back
            remote: ./activate 2.4.1
    returns: "shop {version} is live"
  status:
    description: Say which release is live
    steps: [{ local: echo 2.4.1 }]
`;

const PROGRAMS = {
  migrate: 'echo "applied 2 migrations"',
  activate: 'echo "shop $1 is active"',
  health: 'if [ "$*" = "web3 2.5.0" ]; then echo "GET /health: 503"; exit 22; fi; echo "GET /health: 200"',
};

/** Calls `use` with a temporary folder that holds the scenario of the terminal pictures. */
export async function withShop(use) {
  const folder = mkdtempSync(join(tmpdir(), 'scc-picture-'));
  try {
    writeFileSync(join(folder, 'scenario.yaml'), SCENARIO);
    for (const [host, workers] of Object.entries({ web1: 4, web2: 8, web3: 8 }))
      writeFileSync(join(folder, `${host}.conf`), `workers ${workers}\n`);
    for (const [name, code] of Object.entries(PROGRAMS))
      writeFileSync(join(folder, name), `#!/bin/sh\nsleep 0.3\n${code}\n`, { mode: 0o755 });
    await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
