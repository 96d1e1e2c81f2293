import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../split.mjs';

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
        local: sleep 0.6; echo "applied 2 migrations"
      - name: roll out
        hosts: web
        batch: 2
        steps:
          - name: activate
            remote: sleep 0.3; echo "shop {version} is active"
          - name: health check
            remote: |
              sleep 0.4
              case \${{ host.name }}-{version} in web3-2.5.0) echo "GET /health: 503"; exit 22 ;; esac
              echo "GET /health: 200"
        on-fail:
          - name: roll back
            remote: sleep 0.2; echo "shop 2.4.1 is active again"
    returns: \${{ ({ version, hosts: steps["roll out"].results.map(r => r.host) }) }}
  status:
    description: Say which release is live
    steps: [{ local: echo 2.4.1 }]
`;

/** Calls `use` with a temporary folder that holds the scenario of the terminal pictures. */
export async function withShop(use) {
  const folder = mkdtempSync(join(tmpdir(), 'scc-picture-'));
  try {
    writeFileSync(join(folder, 'scenario.yaml'), SCENARIO);
    await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
