import { posix } from 'node:path';
import { scalarsIn } from '../../../files/documents/node.ts';
import type { TagSyntax } from '../../../jinja/syntax/settings.ts';
import { roleFilePlaces } from '../../../playbook/search.ts';
import type { Span } from '../../../program/index.ts';
import type { PlayEntry, PlayItem } from '../../../program/playbook.ts';
import { isVaultText } from '../../../vault/format.ts';
import { badPlayShape } from '../../diagnostics/catalogue/playbooks.ts';
import { type JinjaScan, scanTemplate } from '../check/jinja.ts';
import type { PlayFolders } from '../folders.ts';
import { once } from '../once.ts';
import { PlayFile } from '../read/file.ts';
import { readItems } from '../read/items.ts';
import { type NamedRoleUse, readRoleUses } from '../read/role-use.ts';

interface RoleMeta {
  file?: PlayFile;
  dependencies: NamedRoleUse[];
  allowsDuplicates: boolean;
  collections: string[];
}

/** The files of tasks, variables and roles, each read once however many ways lead to it. */
export class PlayLibrary {
  readonly #tasks = new Map<string, { file: PlayFile; items: PlayItem[] }>();
  readonly #variables = new Map<string, { file: PlayFile; entries: PlayEntry[] }>();
  readonly #roles = new Map<string, RoleMeta>();
  readonly #templates = new Map<string, JinjaScan | undefined>();

  constructor(private readonly folders: PlayFolders) {}

  tasks(path: string, areHandlers: boolean, namedAt: Span): { file: PlayFile; items: PlayItem[] } {
    return once(this.#tasks, `${areHandlers} ${path}`, () => {
      const file = new PlayFile(path, this.folders, namedAt);
      if (file.isEncrypted)
        file.report(badPlayShape(`scc reads no encrypted file of tasks, as ${path} is`, 'encrypt its values'), namedAt);
      return { file, items: readItems(file, file.content, 'a file of tasks', areHandlers) };
    });
  }

  variables(path: string, namedAt: Span): { file: PlayFile; entries: PlayEntry[] } {
    return once(this.#variables, path, () => {
      const file = new PlayFile(path, this.folders, namedAt);
      return { file, entries: file.variablesAt(file.content, 'a file of variables') };
    });
  }

  /** Nothing if it is encrypted, or is no text. */
  template(path: string, delimiters: Partial<TagSyntax>, namedAt: Span): JinjaScan | undefined {
    return once(this.#templates, JSON.stringify([path, delimiters]), () => {
      const source = this.folders.read(path, namedAt, () => {});
      return source && !isVaultText(source.text) ? scanTemplate(source.scalar(), delimiters) : undefined;
    });
  }

  role(folder: string, namedAt: Span): RoleMeta {
    return once(this.#roles, folder, () => {
      const path = roleFilePlaces(folder, 'meta').find(this.folders.isFile);
      const file = path === undefined ? undefined : new PlayFile(path, this.folders, namedAt);
      const { dependencies, allow_duplicates, collections } =
        file?.tableAt(file.content, "a role's meta")?.fields ?? {};
      const ownCollection = /([^/]+)\/([^/]+)\/roles$/.exec(posix.dirname(folder))?.slice(1).join('.');
      const isInCollection = this.folders.onDisk(folder).includes('/ansible_collections/');
      return {
        file,
        dependencies: file ? readRoleUses(file, dependencies, '`dependencies`') : [],
        allowsDuplicates: scalarsIn(allow_duplicates)[0]?.value === true,
        collections: [
          ...(isInCollection && ownCollection ? [ownCollection] : []),
          ...scalarsIn(collections).map(({ text }) => text),
        ],
      };
    });
  }
}
