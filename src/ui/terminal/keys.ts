import { emitKeypressEvents, type Interface, type Key as Keypress } from 'node:readline';

export interface Key {
  /** `up`, `enter`, `ctrl+b`, `shift+tab`, `paste`, or the character itself. */
  name: string;
  /** What it types, if anything. */
  text?: string;
}

/** How long an Esc may be the start of an arrow key. */
const ESCAPE_MS = 60;

/**
 * Node's parser, since Ink's takes keys that arrive together, as they do over a slow link, for one text. A paste is one
 * key, so that a newline in it starts nothing.
 */
export function readKeys(input: NodeJS.ReadStream, onKey: (key: Key) => void): void {
  let pasted: string | undefined;
  emitKeypressEvents(input, { escapeCodeTimeout: ESCAPE_MS } as unknown as Interface);
  input.on('keypress', (_: string, press: Keypress) => {
    if (press.name === 'paste-start') pasted = '';
    else if (pasted === undefined) onKey(keyOf(press));
    else if (press.name !== 'paste-end') pasted += press.sequence;
    else {
      onKey({ name: 'paste', text: pastedText(pasted) });
      pasted = undefined;
    }
  });
}

/** One line is often copied with its end. Several, such as a key, need theirs. */
function pastedText(pasted: string): string {
  const text = pasted.replace(/\r\n?/g, '\n');
  const trimmed = text.replace(/\n+$/, '');
  return trimmed.includes('\n') ? text : trimmed;
}

function keyOf({ name = '', sequence = '', ctrl, shift, meta }: Keypress): Key {
  if (!/\p{Cc}/u.test(sequence)) return { name: sequence, text: sequence };
  if (name === 'escape') return { name };
  return {
    name: `${ctrl ? 'ctrl+' : ''}${meta ? 'alt+' : ''}${shift ? 'shift+' : ''}${name === 'return' ? 'enter' : name}`,
  };
}

/** Where a key moves the cursor of a list, if it does. */
export function movedBy({ name }: Key, at: number, count: number, page: number): number | undefined {
  const moves = { up: at - 1, down: at + 1, pageup: at - page, pagedown: at + page, home: 0, end: count - 1 };
  return Object.hasOwn(moves, name) ? Math.max(0, Math.min(moves[name as keyof typeof moves], count - 1)) : undefined;
}
