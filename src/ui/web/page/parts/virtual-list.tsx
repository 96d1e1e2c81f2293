import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

interface VirtualListProps {
  label: string;
  count: number;
  rowHeight: number;
  row(index: number): VNode;
  /** A row to bring into view when this changes, unless the operator is busy in the list. */
  reveal?: number;
  /** Keeps the end in view. Scrolling away and back turns it off and on. */
  follow?: { isOn: boolean; set(isOn: boolean): void };
}

const SPARE_ROWS = 8;

export const IN_USE = ':hover, :focus-within';

/** Draws only the rows that are in view. */
export function VirtualList({ label, count, rowHeight, row, reveal = -1, follow }: VirtualListProps): VNode {
  const box = useRef<HTMLElement>(null);
  const [{ top, height }, setWindow] = useState({ top: 0, height: 0 });
  const lastTop = useRef(0);

  function measure(): void {
    if (!box.current) return;
    const { scrollTop, clientHeight, scrollHeight } = box.current;
    const isAtEnd = scrollHeight - scrollTop - clientHeight < rowHeight;
    if (isAtEnd || scrollTop < lastTop.current) follow?.set(isAtEnd);
    lastTop.current = scrollTop;
    setWindow({ top: scrollTop, height: clientHeight });
  }

  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    if (follow?.isOn && box.current) box.current.scrollTop = box.current.scrollHeight;
  }, [count, height, follow?.isOn]);

  useLayoutEffect(() => {
    if (reveal >= 0 && box.current && !box.current.matches(IN_USE))
      box.current.scrollTop = reveal * rowHeight - height / 2;
  }, [reveal, height]);

  const shown = Math.ceil(height / rowHeight) + 2 * SPARE_ROWS;
  const wanted = follow?.isOn ? count : Math.floor(top / rowHeight) - SPARE_ROWS;
  const first = Math.max(0, Math.min(wanted, count - shown));
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keys scroll it
    <section ref={box} class="virtual" aria-label={label} tabIndex={0} onScroll={measure}>
      <div
        style={{ height: `${count * rowHeight}px`, paddingTop: `${first * rowHeight}px`, '--row': `${rowHeight}px` }}
      >
        {Array.from({ length: Math.min(shown, count - first) }, (_, index) => row(first + index))}
      </div>
    </section>
  );
}
