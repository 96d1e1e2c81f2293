import { stripVTControlCharacters } from 'node:util';
import { html, type PageContent } from './markup.ts';

/** A page with much more is slow to open. */
const MOST_CHARACTERS = 4 * 1024 * 1024;

/** The commands, output and diffs of one page. Those that are asked for first get the room. */
export class TextBlocks {
  #room = MOST_CHARACTERS;

  /** `note` says what the report itself has left out. */
  show(kind: 'command' | 'stdout' | 'stderr' | 'diff', text: string | undefined, note?: string | false): PageContent {
    const caption = note && html`<small>${note}</small>`;
    if (!text) return caption;
    if (text.length > this.#room)
      return html`<small>The ${kind} is left out, since this page is full. A JSON report has it.</small>`;
    this.#room -= text.length;
    // A progress bar draws its line again after a carriage return.
    const plain = kind.startsWith('std') ? stripVTControlCharacters(text).replace(/\r+\n?/g, '\n') : text;
    return html`<pre class="${kind}">\n${kind === 'diff' ? plain.split(/^/m).map(diffLine) : plain}</pre>${caption}`;
  }
}

function diffLine(line: string): PageContent {
  if (line.startsWith('+')) return html`<ins>${line}</ins>`;
  return line.startsWith('-') ? html`<del>${line}</del>` : line;
}
