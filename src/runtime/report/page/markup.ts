import { printable } from '../../../values/display.ts';

/** HTML that scc wrote. Whatever else is put into a page is text. */
export class Markup {
  constructor(readonly code: string) {}
}

export type PageContent = Markup | string | number | false | undefined | PageContent[];

export const html = (pieces: TemplateStringsArray, ...holes: PageContent[]): Markup =>
  new Markup(pieces.reduce((code, piece, index) => code + codeOf(holes[index - 1]) + piece));

function codeOf(content: PageContent): string {
  if (content instanceof Markup) return content.code;
  if (Array.isArray(content)) return content.map(codeOf).join('');
  if (content === undefined || content === false) return '';
  // A mark of writing direction could make a name read as another.
  const visible = printable(String(content)).replace(/[\u202A-\u202E\u2066-\u2069]/g, '\uFFFD');
  return visible.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export const badge = (status: string): Markup => html`<b class="badge" data-status="${status}">${status}</b>`;

/** Nothing for no names. */
export function nameList(names: (string | undefined)[]): PageContent {
  const distinct = [...new Set(names)].filter(Boolean);
  const count = distinct.length > 5 && html`<small>${distinct.length}:</small> `;
  return (
    distinct.length > 0 && html` <span class="names">${count}${distinct.map((name) => html`<i>${name}</i> `)}</span>`
  );
}

/** Items that `likeness` gives the same data for, in the order of each group's first. */
export function alike<Item>(items: Item[], likeness: (item: Item) => unknown): [Item, ...Item[]][] {
  const groups = new Map<string, [Item, ...Item[]]>();
  for (const item of items) {
    const key = JSON.stringify(likeness(item));
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

const SHOWN_AT_FIRST = 6;

/** A long list shows its start, and the rest on a click. */
export function folded(rows: Markup[]): PageContent {
  const rest = rows.slice(SHOWN_AT_FIRST);
  if (rest.length < 2) return rows;
  return [rows.slice(0, SHOWN_AT_FIRST), html`<details><summary>${rest.length} more</summary>${rest}</details>`];
}
