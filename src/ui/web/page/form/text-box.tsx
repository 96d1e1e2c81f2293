import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

const ROWS = { fewest: 3, most: 8 };

export type BoxKind = 'line' | 'number' | 'secret' | 'lines';

interface TextBoxProps {
  text: string;
  kind: BoxKind;
  attributes: {
    id: string;
    readOnly: boolean;
    placeholder?: string;
    'aria-invalid': boolean;
    'aria-describedby': string;
  };
  onText(text: string): void;
}

/** A one-line control turns line breaks into spaces, so this becomes a larger one when its text has any. */
export function TextBox({ text, kind, attributes, onText }: TextBoxProps): VNode {
  const [caret, setCaret] = useState<number>();
  const area = useRef<HTMLTextAreaElement>(null);
  const hasGrown = useRef(false);
  hasGrown.current ||= kind === 'lines' || text.includes('\n');
  useLayoutEffect(() => {
    if (caret === undefined) return;
    area.current?.focus();
    area.current?.setSelectionRange(caret, caret);
  }, [caret]);

  function takeLines(event: Event, data: DataTransfer | null): void {
    const lines = data?.getData('text/plain').replace(/\r\n?/g, '\n') ?? '';
    // The break after a single copied line is an accident, which the browser drops.
    if (attributes.readOnly || !lines.trim().includes('\n')) return;
    event.preventDefault();
    const { selectionStart, selectionEnd } = event.currentTarget as HTMLInputElement;
    const upToCaret = text.slice(0, selectionStart ?? text.length) + lines;
    onText(upToCaret + text.slice(selectionEnd ?? text.length));
    setCaret(upToCaret.length);
  }

  const common = {
    ...attributes,
    value: text,
    spellcheck: false,
    autocomplete: 'off',
    onInput: (event: { currentTarget: { value: string } }) => onText(event.currentTarget.value),
  };
  const oneLine = {
    ...common,
    onPaste: (event: ClipboardEvent) => takeLines(event, event.clipboardData),
    onDrop: (event: DragEvent) => takeLines(event, event.dataTransfer),
  };
  if (!hasGrown.current && kind === 'secret') return <input {...oneLine} type="password" />;
  if (!hasGrown.current)
    return <input {...oneLine} type="text" inputMode={kind === 'number' ? 'decimal' : undefined} />;
  const count = text.trimEnd().split('\n').length;
  const rows = Math.min(Math.max(count + 1, ROWS.fewest), ROWS.most);
  return (
    <div class="lines">
      <textarea {...common} ref={area} class={kind === 'secret' ? 'code masked' : 'code'} rows={rows} />
      {kind === 'secret' && count > 1 && <span class="hint">{count} lines</span>}
    </div>
  );
}
