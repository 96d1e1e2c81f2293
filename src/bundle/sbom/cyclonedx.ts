import { basename } from 'node:path';
import { PackageURL } from 'packageurl-js';
import { packageVersion } from '../../compiler/package.ts';
import type { Payload, PayloadEntry } from '../../files/payload.ts';
import type { CarriedNode, Licence, Manifest } from '../manifest.ts';
import { isNamedAsPackage, readPackage, type SystemPackage } from './packages.ts';

const SCC = 'scenario-compiler';

/** The fields of CycloneDX 1.6 that are used here. */
interface Component {
  type: 'application' | 'library' | 'platform' | 'file';
  'bom-ref': string;
  name: string;
  version?: string;
  description?: string;
  purl?: string;
  cpe?: string;
  hashes?: { alg: 'SHA-256'; content?: string }[];
  licenses?: ({ license: { id: string } } | { expression: string })[];
  properties?: { name: string; value: string }[];
}

interface DescribedBundle {
  file: string;
  sha256: string;
  manifest: Manifest;
  payload: Payload;
}

/** A software bill of materials. It has no date, so the same bundle always gives the same one. */
export async function billOfMaterials(bundle: DescribedBundle, warn: (message: string) => void): Promise<object> {
  const { file, sha256, manifest, payload } = bundle;
  const components = [...(manifest.node ? [nodeComponent(manifest.node)] : []), ...librariesOf(manifest)];
  for (const entry of payload.entries.filter(({ type }) => type === 'file')) {
    const found = await readPackage(entry.path, (length) => startOf(payload.read(entry), length));
    if (!found && isNamedAsPackage(entry.path))
      warn(`${entry.path} cannot be read as a package, and is listed as a file`);
    components.push(found ? packageComponent(entry, found) : fileComponent(entry));
  }
  const component: Component = {
    type: 'application',
    'bom-ref': 'bundle',
    name: manifest.product?.name ?? manifest.name,
    version: manifest.product?.version,
    description: manifest.description,
    hashes: hashesOf(sha256),
    properties: [
      { name: 'scc:file', value: basename(file) },
      { name: 'scc:target', value: manifest.target },
    ],
  };
  return {
    bomFormat: 'CycloneDX',
    specVersion: '1.6',
    // A UUID of version 8, the kind whose bits are its maker's to choose.
    serialNumber: sha256.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, 'urn:uuid:$1-$2-8$3-8$4-$5'),
    version: 1,
    metadata: { tools: { components: [{ type: 'application', name: SCC, version: packageVersion() }] }, component },
    components,
    dependencies: [{ ref: 'bundle', dependsOn: components.map((each) => each['bom-ref']) }],
  };
}

const hashesOf = (content?: string): Component['hashes'] => [{ alg: 'SHA-256', content }];

const nodeComponent = ({ version, arch, sha256 }: CarriedNode): Component => ({
  type: 'platform',
  'bom-ref': 'node',
  name: 'node',
  version,
  purl: new PackageURL('generic', undefined, 'node', version, { arch }).toString(),
  // Scanners know Node's advisories by this name.
  cpe: `cpe:2.3:a:nodejs:node.js:${version}:*:*:*:*:*:*:*`,
  hashes: hashesOf(sha256),
  licenses: [{ license: { id: 'MIT' } }],
});

/** A shell bundle lists no licence, and its runtime is scc's own code alone. */
const librariesOf = ({ licences, compiler }: Manifest): Component[] =>
  (licences.length > 0 ? licences : [{ name: SCC, version: compiler, licence: 'MIT' }]).map(libraryComponent);

function libraryComponent({ name, version, licence }: Licence): Component {
  const [scope, ownName = name] = name.includes('/') ? name.split('/') : [];
  // scc does not come from npm's registry, where another package could have its name.
  const purl = new PackageURL(name === SCC ? 'generic' : 'npm', scope, ownName, version).toString();
  const licenses = [licence.includes(' ') ? { expression: licence } : { license: { id: licence } }];
  return { type: 'library', 'bom-ref': purl, name, version, purl, licenses };
}

const fileComponent = ({ path, sha256 }: PayloadEntry): Component => ({
  type: 'file',
  'bom-ref': `file:${path}`,
  name: path,
  hashes: hashesOf(sha256),
});

function packageComponent(entry: PayloadEntry, { type, vendor, name, version, arch, epoch }: SystemPackage): Component {
  return {
    ...fileComponent(entry),
    type: 'library',
    name,
    version: epoch ? `${epoch}:${version}` : version,
    purl: new PackageURL(type, vendor, name, version, { ...(arch && { arch }), ...(epoch && { epoch }) }).toString(),
    properties: [{ name: 'scc:file', value: entry.path }],
  };
}

async function startOf(chunks: AsyncIterable<Buffer>, length: number): Promise<Buffer> {
  const taken: Buffer[] = [];
  let count = 0;
  for await (const chunk of chunks) {
    taken.push(chunk);
    count += chunk.length;
    if (count >= length) break;
  }
  return Buffer.concat(taken, Math.min(count, length));
}
