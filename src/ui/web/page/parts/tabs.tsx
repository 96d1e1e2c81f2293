import type { VNode } from 'preact';
import { arrowKeys } from './arrows.ts';

interface TabsProps {
  label: string;
  names: string[];
  current: string;
  counts?: Record<string, number>;
  onPick(name: string): void;
}

const move = arrowKeys({ ArrowLeft: -1, ArrowRight: 1 });

export function Tabs({ label, names, current, counts, onPick }: TabsProps): VNode {
  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={(event) => move(event)?.click()}>
      {names.map((name) => (
        <button
          key={name}
          type="button"
          role="tab"
          aria-selected={name === current}
          tabIndex={name === current ? 0 : -1}
          onClick={() => onPick(name)}
        >
          {name}
          {counts?.[name] ? <span class="badge">{counts[name]}</span> : undefined}
        </button>
      ))}
    </div>
  );
}
