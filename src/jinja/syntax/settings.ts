import { inTag, mistake, unsupported } from '../errors.ts';

type Delimiters = [opening: string, closing: string];

/** How tags are written, and what becomes of the white space around them. */
export interface TagSyntax {
  value: Delimiters;
  statement?: Delimiters;
  comment?: Delimiters;
  /** The newline after a statement or a comment goes. */
  trimsBlocks?: boolean;
  /** So does the indentation before one. */
  stripsBlocks?: boolean;
}

export const JINJA_TAGS = { value: ['{{', '}}'], statement: ['{%', '%}'], comment: ['{#', '#}'] } satisfies TagSyntax;

export const ANSIBLE_TAGS: TagSyntax = { ...JINJA_TAGS, trimsBlocks: true };

export const DOLLAR_TAGS: TagSyntax = { value: ['${{', '}}'] };

const HEADER = /^#jinja2:(.*)\n?/;
const DELIMITED = { variable: 'value', block: 'statement', comment: 'comment' } as const;

/** Ansible's settings, as a first line such as `#jinja2: lstrip_blocks: True` changes them, and where the rest starts. */
export function readHeader(text: string, usual = ANSIBLE_TAGS): { syntax: TagSyntax; start: number } {
  const [header = '', settings = ''] = HEADER.exec(text) ?? [];
  const syntax = inTag({ start: 0, length: header.trimEnd().length }, () =>
    settings
      .split(',')
      .filter((setting) => setting.trim())
      .reduce(withSetting, usual),
  );
  return { syntax, start: header.length };
}

function withSetting(syntax: TagSyntax, setting: string): TagSyntax {
  const [, name = '', written = ''] =
    /^\s*(\w+)\s*:\s*(True|False|"[^"]+"|'[^']+')\s*$/.exec(setting) ??
    mistake(`\`${setting.trim()}\` is no setting`, 'write NAME: True, NAME: False or NAME: "TEXT"');
  // To Python any text is true, "False" too.
  if (name === 'trim_blocks') return { ...syntax, trimsBlocks: written !== 'False' };
  if (name === 'lstrip_blocks') return { ...syntax, stripsBlocks: written !== 'False' };
  const [, tag, side] =
    /^(variable|block|comment)_(start|end)_string$/.exec(name) ??
    unsupported(`setting \`${name}\``, 'there are trim_blocks, lstrip_blocks and the six ending in _string');
  const key = DELIMITED[tag as keyof typeof DELIMITED];
  const [opening, closing] = syntax[key] ?? JINJA_TAGS[key];
  const text = written.slice(1, -1);
  return { ...syntax, [key]: side === 'start' ? [text, closing] : [opening, text] };
}
