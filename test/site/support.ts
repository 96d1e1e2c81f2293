import { project } from '../support/project.ts';

export const SHOP = `
  site:
    web: { min: 2, variables: { workers: { type: integer, default: 4, min: 1 }, domain: {} } }
    lb: { max: 1 }
  steps:
    - { hosts: web, batch: 1, remote: "echo {domain} \${{ workers * 2 }}" }
    - { hosts: lb, remote: 'echo \${{ inventory("web").map(h => h.address).join(",") }}' }
`;

export const SHOP_HOSTS = `
  [web]
  w1 ansible_host=192.0.2.1 workers=8
  w2 ansible_host=192.0.2.2
  [lb]
  gate
  [web:vars]
  domain=shop.test
  [all:vars]
  ansible_connection=local
`;

/** A project whose scenario is built once. `run` takes a command line, whose words hold no space. */
export async function siteProject(target, files) {
  const p = project(files);
  const command = await p.command(target);
  return {
    ...p,
    run: (line = '', options = {}) => p.spawn([...command, ...line.split(' ').filter(Boolean)], options).done,
  };
}

/** The lines of stderr that begin so. Help may differ between targets. */
export const said = ({ stderr }, kind) =>
  stderr.split('\n').flatMap((line) => new RegExp(`^${kind}: (.*)`).exec(line)?.[1] ?? []);
