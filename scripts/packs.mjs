import { promisify } from 'node:util';
import { brotliCompress, constants } from 'node:zlib';
import { build } from 'esbuild';
import { ROOT } from './split.mjs';

const BROTLI = { [constants.BROTLI_PARAM_QUALITY]: 11, [constants.BROTLI_PARAM_LGWIN]: 19 };

/** What nearly every run loads is packed apart, so that it need not unpack the rest. */
const AT_START = ['runtime/bundle/start.ts', 'runtime/actions/command.ts'];

/** Parts that are always carried together are compressed together, once, so that linking only has to copy. */
export async function packParts(parts) {
  const optional = await optionalSources();
  const stale = optional.filter((key) => !parts.some(({ source }) => source === key));
  if (stale.length > 0) throw new Error(`optional-parts.ts names ${stale.join(', ')}, which no import() loads`);
  const isOptional = (id) => optional.includes(parts[id].source);
  const carriers = parts.map(() => []);
  for (const root of [...parts.keys()].filter((id) => id === 0 || isOptional(id))) {
    const reached = new Set([root]);
    for (const id of reached) {
      carriers[id].push(root);
      for (const next of [...parts[id].needs, ...parts[id].loads.filter((each) => !isOptional(each))])
        reached.add(next);
    }
  }
  const first = new Set(AT_START.map((source) => parts.findIndex((part) => part.source === source)));
  for (const id of first) for (const next of parts[id].needs) first.add(next);
  const packs = new Map();
  for (const [id, roots] of carriers.entries()) {
    const key = first.has(id) ? 'first' : roots.includes(0) ? 'later' : roots.join();
    packs.set(key, [...(packs.get(key) ?? []), id]);
  }
  const pack = async (ids) => {
    const code = ids.map((id) => parts[id].code).join('\n//= next part\n');
    return { ids, base64: (await promisify(brotliCompress)(code, { params: BROTLI })).toString('base64') };
  };
  return Promise.all([...packs.values()].map(pack));
}

async function optionalSources() {
  const entryPoints = ['src/bundle/node/optional-parts.ts'];
  const options = { absWorkingDir: ROOT, bundle: true, format: 'esm', platform: 'node', packages: 'external' };
  const { outputFiles } = await build({ ...options, entryPoints, external: ['*/yaml.ts'], write: false });
  const table = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  return Object.keys(table.OPTIONAL_PARTS);
}
