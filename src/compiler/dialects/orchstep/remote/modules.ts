import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { tableAt } from '../../../../files/documents/build.ts';
import type { Node, ScalarNode, TableEntry } from '../../../../files/documents/node.ts';
import { isFolder } from '../../../../files/is-folder.ts';
import type { Span } from '../../../../program/index.ts';
import type { Message } from '../../../../values/message.ts';
import * as messages from '../../../diagnostics/catalogue/remote-modules.ts';
import type { DialectContext } from '../../dialect.ts';
import { addressOf, LoginInAddress, type ModuleAddress } from './address.ts';
import { CachedRepository } from './cache.ts';
import { FetchFault } from './fault.ts';

interface ModuleRequest {
  alias: string;
  source: ScalarNode;
  version?: ScalarNode;
  registries: TableEntry<Node>[];
  /** That of the importer, where its `orchstep.lock` is. */
  folder: string;
}

interface ModuleRelease {
  commit: string;
  tag?: string;
}

/** Finds modules in git repositories, through a cache. */
export class RemoteModules {
  readonly #repositories = new Map<string, CachedRepository>();

  constructor(private readonly context: DialectContext) {}

  /** The module's folder, in a copy of its repository. With no `fault`, it is absent because nothing may be fetched now. */
  async find(request: ModuleRequest): Promise<{ folder: string; repository: string } | { fault?: Message; at: Span }> {
    const { alias, source, registries } = request;
    const { diagnostics, files, isOffline } = this.context;
    try {
      const address = addressOf(source.text, registries);
      const cached = this.#repositories.get(address.url) ?? new CachedRepository(address.url);
      this.#repositories.set(address.url, cached);
      const release = (await this.#pinned(request)) ?? (await this.#newest(request, address, cached));
      const copy =
        release &&
        (cached.copyOf(release.commit) ?? (isOffline ? undefined : await cached.fetch(release.commit, release.tag)));
      if (!copy) {
        diagnostics.report(messages.notFetchedYet(alias), source.span);
        return { at: source.span };
      }
      const folder = join(copy, address.path);
      if (!isFolder(folder)) throw new FetchFault(`its repository has no folder ${address.path}`, 'check its name');
      files.rename(copy, `${address.url.replace(/^\w+:\/\/+|\.git$/g, '')}@${release.commit.slice(0, 12)}`);
      return { folder, repository: copy };
    } catch (error) {
      if (!(error instanceof FetchFault)) throw error;
      // A message shows the line that it is about, so this one is put at the top of the file.
      const at = error instanceof LoginInAddress ? { ...source.span, line: 1, column: 1, length: 0 } : source.span;
      return { fault: messages.cannotFetch(alias, error.message, error.help), at };
    }
  }

  /** What `orchstep.lock` says, as long as it is for this source and fits the version. */
  async #pinned({ alias, source, version, folder }: ModuleRequest): Promise<ModuleRelease | undefined> {
    const path = join(folder, 'orchstep.lock');
    const entry = existsSync(path) ? tableAt(await this.context.parse(path, source), 'modules', alias) : undefined;
    if (!entry) return undefined;
    const text = (key: string): string => (entry.fields[key]?.kind === 'scalar' ? entry.fields[key].text : '');
    const { newestAllowed } = await import('./versions.ts');
    if (text('source') !== source.text || !newestAllowed(version?.text.trim() ?? '', [text('version')]))
      throw new FetchFault('orchstep.lock pins another source or version', 'update its entry there, or remove it');
    if (!/^[\da-f]{40}$/.test(text('commit')))
      throw new FetchFault('orchstep.lock gives no whole `commit` for it', 'write all 40 digits');
    return { commit: text('commit'), tag: text('tag') || undefined };
  }

  /** The newest version that fits. If the repository is not asked, or does not answer, the tags that were last seen count. */
  async #newest(
    { alias, source, version }: ModuleRequest,
    { tagPrefix }: ModuleAddress,
    cached: CachedRepository,
  ): Promise<ModuleRelease | undefined> {
    const { newestAllowed } = await import('./versions.ts');
    const constraint = version?.text.trim() ?? '';
    const among = (tags: Map<string, string>): ModuleRelease | undefined => {
      const versions = [...tags.keys()].flatMap((tag) =>
        tag.startsWith(tagPrefix) ? tag.slice(tagPrefix.length) : [],
      );
      const newest = newestAllowed(constraint, versions);
      const commit = newest && tags.get(tagPrefix + newest);
      return commit ? { commit, tag: tagPrefix + newest } : undefined;
    };
    const lastSeen = among(cached.lastSeenTags());
    if (this.context.isOffline) return lastSeen;
    const tags = await cached.currentTags().catch((fault: FetchFault) => {
      if (!lastSeen?.tag || !cached.copyOf(lastSeen.commit)) throw fault;
      this.context.diagnostics.report(messages.takenFromCache(alias, lastSeen.tag, fault.message), source.span);
      return cached.lastSeenTags();
    });
    const release = among(tags);
    if (release) return release;
    const wanted = constraint ? `that fits ${constraint}` : 'for a version';
    throw new FetchFault(`its repository has no tag ${wanted}`, `a version is tagged as ${tagPrefix}v1.2.3`);
  }
}
