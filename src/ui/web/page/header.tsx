import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { ScenarioView, Start } from '../api.ts';
import { pathFromCwd } from './client.ts';
import { BundleButton } from './form/bundle.tsx';

interface HeaderProps {
  start: Start;
  view?: ScenarioView;
  onOpen(): void;
}

export function Header({ start, view, onOpen }: HeaderProps): VNode {
  return (
    <header class="top">
      <span class="mark">scc</span>
      <span class="file">{view && pathFromCwd(view.choice.file, start.cwd)}</span>
      {view && (
        <button type="button" class="quiet" onClick={onOpen}>
          Open…
        </button>
      )}
      <span class="spring" />
      {view && (view.runnable || view.inventory.template) && (
        <BundleButton choice={view.choice} targets={view.isPlaybook ? ['node'] : start.targets} />
      )}
      <ThemeButton />
    </header>
  );
}

/** Follows the system until it is pressed. */
function ThemeButton(): VNode {
  const [chosen, setChosen] = useState(localStorage.getItem('theme'));
  const isDark = chosen ? chosen === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  useLayoutEffect(() => {
    if (!chosen) return;
    document.documentElement.style.colorScheme = chosen;
    localStorage.setItem('theme', chosen);
  }, [chosen]);
  const other = isDark ? 'light' : 'dark';
  return (
    <button type="button" class="quiet" aria-label={`Use the ${other} theme`} onClick={() => setChosen(other)}>
      <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
        <circle cx="8" cy="8" r="6" />
        <path d="M8 2a6 6 0 0 1 0 12z" fill="currentColor" />
      </svg>
    </button>
  );
}
