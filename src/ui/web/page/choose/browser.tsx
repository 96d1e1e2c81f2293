import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { FolderListing } from '../../../model/scenario/folder.ts';
import type { ApiFault } from '../../api.ts';
import { call } from '../client.ts';
import { arrowKeys } from '../parts/arrows.ts';

interface FileBrowserProps {
  folder: string;
  files: 'scenarios' | 'all';
  /** A typed text with a comma, which names no file, is picked as it is. */
  takesHostList?: boolean;
  onPick(path: string): void;
}

const ICONS = { folder: 'M2 4.5v8h12v-7H8L6.5 3.5H2z', file: 'M4 2v12h8V5L9 2zm5 0v3h3' };
const move = arrowKeys({ ArrowUp: -1, ArrowDown: 1 });

/** The files of the machine that scc runs on. */
export function FileBrowser({ folder: first, files, takesHostList, onPick }: FileBrowserProps): VNode {
  const [folder, setFolder] = useState<FolderListing>();
  const [typed, setTyped] = useState(first);
  const [fault, setFault] = useState<ApiFault>();
  const list = useRef<HTMLUListElement>(null);

  async function enter(path: string): Promise<void> {
    const found = await call('folder', { path, files });
    setFolder(found);
    setTyped(found.path);
    setFault(undefined);
  }
  const go = (path: string): unknown => enter(path).catch(setFault);

  async function goOrPick(): Promise<void> {
    const { path, kind } = await call('locate', { text: typed, folder: folder?.path ?? first });
    // A path input may name a file that the run is to write.
    const mayBeNew = files === 'all' && !takesHostList;
    if (kind === 'folder') await enter(path);
    else if (kind === 'file' || (kind === 'new' && mayBeNew)) onPick(path);
    else if (takesHostList && typed.includes(',')) onPick(typed.trim());
    else setFault({ message: `there is no file or folder ${path}` });
  }

  useEffect(() => void go(first), []);
  useEffect(
    () => list.current?.querySelectorAll('button')[folder?.parent && folder.entries[0] ? 1 : 0]?.focus(),
    [folder],
  );

  const up = folder?.parent ? [{ name: '..', path: folder.parent, isFolder: true }] : [];
  return (
    <div class="browser">
      <input
        aria-label="Path"
        class="code"
        spellcheck={false}
        value={typed}
        onFocus={(event) => event.currentTarget.select()}
        onInput={(event) => setTyped(event.currentTarget.value)}
        onKeyDown={(event) => {
          if (event.key !== 'Enter') return;
          event.preventDefault();
          goOrPick().catch(setFault);
        }}
      />
      {fault && (
        <p class="problem-text" role="alert">
          {fault.message}
        </p>
      )}
      <ul
        ref={list}
        class="files"
        onKeyDown={(event) => (event.key === 'Backspace' && up[0] ? go(up[0].path) : move(event))}
      >
        {[...up, ...(folder?.entries ?? [])].map(({ name, path, isFolder }, index) => (
          <li key={path}>
            <button type="button" tabIndex={index ? -1 : 0} onClick={() => (isFolder ? go(path) : onPick(path))}>
              <svg class={isFolder ? 'icon dim' : 'icon accent'} viewBox="0 0 16 16" aria-hidden="true">
                <path d={isFolder ? ICONS.folder : ICONS.file} />
              </svg>
              {name}
            </button>
          </li>
        ))}
        {folder?.entries.length === 0 && <li class="empty">No {files === 'all' ? 'files' : 'scenarios'} here.</li>}
      </ul>
      {files === 'all' && folder && (
        <button type="button" onClick={() => onPick(folder.path)}>
          Choose this folder
        </button>
      )}
    </div>
  );
}
