import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Choice } from '../../api.ts';
import { call, pathFromCwd } from '../client.ts';
import { FileBrowser } from './browser.tsx';

const MOST_RECENT = 4;

export function Chooser({
  cwd,
  current,
  onChoose,
}: {
  cwd: string;
  current?: string;
  onChoose(choice: Choice): void;
}): VNode {
  const [recent, setRecent] = useState<Choice[]>([]);
  // A failure is ignored here, since the FileBrowser meets it too and shows it.
  useEffect(
    () =>
      void call('start', {}).then(
        (start) => setRecent(start.recent),
        () => {},
      ),
    [],
  );
  const others = recent.filter(
    ({ file }, index) => file !== current && recent.findIndex((each) => each.file === file) === index,
  );
  return (
    <>
      <FileBrowser folder={cwd} files="scenarios" onPick={(file) => onChoose({ file })} />
      {others.length > 0 && <h2>Recent</h2>}
      <ul class="recent">
        {others.slice(0, MOST_RECENT).map((choice) => (
          <li key={choice.file}>
            <button type="button" class="quiet" onClick={() => onChoose(choice)}>
              {pathFromCwd(choice.file, cwd)}
              {choice.environment && <span class="badge">{choice.environment}</span>}
              {choice.inventories?.map((each) => (
                <span key={each} class="badge">
                  {pathFromCwd(each, cwd)}
                </span>
              ))}
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}
