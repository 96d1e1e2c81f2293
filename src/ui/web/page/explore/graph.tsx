import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { OutlineStep } from '../../api.ts';
import { arrowKeys } from '../parts/arrows.ts';
import { layOut, type Rectangle } from './layout.ts';

interface GraphProps {
  steps: OutlineStep[];
  isMarked(step: OutlineStep): boolean;
  onPick(step: OutlineStep): void;
}

const move = arrowKeys({ ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 });

const styleOf = ({ x, y, width, height }: Rectangle): Record<string, string> => ({
  left: `${x}px`,
  top: `${y}px`,
  width: `${width}px`,
  height: `${height}px`,
});

export function Graph({ steps, isMarked, onPick }: GraphProps): VNode {
  const { width, height, axis, boxes, edges } = useMemo(() => layOut(steps), [steps]);
  const pane = useRef<HTMLElement>(null);
  // A pane that is narrower than the graph starts on the steps, and not on the handlers beside them.
  useLayoutEffect(() => {
    pane.current?.scrollTo({ left: axis - pane.current.clientWidth / 2 });
  }, [axis]);
  return (
    <section ref={pane} class="graph" aria-label="Dependency graph" onKeyDown={(event) => move(event)?.click()}>
      <div style={styleOf({ x: 0, y: 0, width, height })}>
        <svg width={width} height={height} aria-hidden="true">
          <marker id="arrow" viewBox="0 0 6 6" refX="6" refY="3" markerWidth="5" markerHeight="5" orient="auto">
            <path d="M0 0 6 3 0 6z" />
          </marker>
          {edges.map(({ path, role }) => (
            <path key={path} class={`edge ${role}`} d={path} marker-end="url(#arrow)" />
          ))}
        </svg>
        {boxes.map(({ step, role, isFrame, ...place }, index) => (
          <div key={step?.id ?? index} class={`box ${isFrame ? 'frame' : 'leaf'} ${role ?? ''}`} style={styleOf(place)}>
            {step ? (
              <button
                type="button"
                tabIndex={index ? -1 : 0}
                aria-pressed={isMarked(step)}
                onClick={() => onPick(step)}
              >
                <span>{step.label}</span>
                <small>{[step.action, ...step.badges].join(' · ')}</small>
              </button>
            ) : (
              <h2>{role}</h2>
            )}
          </div>
        ))}
      </div>
    </section>
  );
}
