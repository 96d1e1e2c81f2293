import { compile } from '../../src/compiler/compile.ts';
import { project } from '../support/project.ts';

/** Gives a function that compiles one YAML scenario after another, in process. */
export function compiler() {
  const folder = project();
  return async (yaml) => {
    folder.write('s.yaml', yaml);
    const { program, diagnostics } = await compile('s.yaml', { cwd: folder.dir });
    return { program, diagnostics: diagnostics.list() };
  };
}

export const INPUTS = `
variables:
  required:
    a: { type: boolean }
    b: { type: boolean }
    n: { type: integer }
    mode: { choices: [x, y] }
    extra: { optional: true }
    token: { secret: true }
`;

export const HOSTS = `
hosts:
  w1: { tags: [web], variables: { slot: a, role: web } }
  w2: { tags: [web], variables: { slot: b, role: web } }
  db: { variables: { role: db, data: /srv } }
`;
