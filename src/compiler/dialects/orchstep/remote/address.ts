import { tableAt } from '../../../../files/documents/build.ts';
import type { Node, TableEntry } from '../../../../files/documents/node.ts';
import { FetchFault } from './fault.ts';

const OFFICIAL_SCOPES = ['orchstep', 'community', 'ai'];
const OFFICIAL_REGISTRY = 'github.com/orchstep/orchstep';

/** Where a module is, and how its versions are tagged. */
export interface ModuleAddress {
  url: string;
  /** Its folder in the repository. */
  path: string;
  /** What a tag has before the version. */
  tagPrefix: string;
}

export const isRemote = (source: string): boolean => /^(@|git@|\w+:\/\/|[\w-]+\.[\w.-]+\/)/.test(source);

/** A repository is one module. A registry holds `@SCOPE/NAME` in `modules/@SCOPE/NAME`, and tags it `NAME/v1.2.3`. */
export function addressOf(source: string, registries: TableEntry<Node>[]): ModuleAddress {
  if (!source.startsWith('@')) return { url: urlOf(source), path: '', tagPrefix: '' };
  const [, scope, name] = /^@(\w[\w.-]*)\/(\w[\w.-]*)$/.exec(source) ?? [];
  if (!scope) throw new FetchFault('its `source` is not of the form @SCOPE/NAME', 'mend it');
  const declared = registries.find(({ key }) => key.replace(/^@/, '') === scope)?.node;
  const url = tableAt(declared)?.fields.url ?? declared;
  const registry = url?.kind === 'scalar' ? url.text : OFFICIAL_SCOPES.includes(scope) ? OFFICIAL_REGISTRY : undefined;
  if (!registry) throw new FetchFault(`there is no registry for @${scope}`, 'give its `url` under `registries`');
  return { url: urlOf(registry), path: `modules/${source}`, tagPrefix: `${name}/` };
}

/** An address whose line no message may show. */
export class LoginInAddress extends FetchFault {}

/** `host/owner/name` is reached over HTTPS. */
function urlOf(address: string): string {
  if (/^https?:\/\/[^/]*@|^(\w+:\/\/)?[^/@]*:[^/@]*@/.test(address))
    throw new LoginInAddress(
      'its address holds a login, which a list of processes would show',
      "take it out, and let git's credential helper or an SSH key give it",
    );
  if (/^((https?|ssh|git|file):\/\/|git@)/.test(address)) return address;
  if (/^\w[\w.-]*(:\d+)?\/[^:]+$/.test(address)) return `https://${address.replace(/(\.git)?\/?$/, '.git')}`;
  throw new FetchFault(
    'its address is not that of a git repository',
    'write HOST/OWNER/NAME, or an https, ssh or file URL',
  );
}
