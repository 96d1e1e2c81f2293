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

export function nameList(names: (string | undefined)[]): PageContent {
  const tags = [...new Set(names)].filter(Boolean).map((name) => html` <i>${name}</i>`);
  return folded(tags, 12);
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

/** A long list shows its start, and the rest on a click. */
export function folded(rows: Markup[], shown = 6): Markup[] {
  const rest = rows.slice(shown);
  if (rest.length < 3) return rows;
  return [...rows.slice(0, shown), html`<details><summary>${rest.length} more</summary>${rest}</details>`];
}
