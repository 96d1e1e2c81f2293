import { dataReadAsCode } from '../../diagnostics/catalogue/shell.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { type HoleSlot, type ShellSyntax, spelling } from '../lexer/syntax.ts';
import { type CommandPiece, CommandText, type TextPiece } from '../source.ts';

const SPECIAL = /[$`"'\\&;|<>()#]/;

/**
 * A defined variable is spliced as code, and `-a -v`, `$HOME/app` or `2>&1` is meant so. These are the signs of a
 * password, hash, URL or JSON instead, by the quotes that the variable stands in.
 */
const DOLLAR = /\$\d+[a-z]?\$|(?<=[A-Za-z0-9])\$[\w$!@#*?]|\$\$\w/;
const LONE_BACKTICK = /(?<=^[^`]*)`(?=[^`]*$)/;
const SIGNS: Record<HoleSlot['quoting'], RegExp[]> = {
  bare: [
    DOLLAR,
    LONE_BACKTICK,
    /(?<=^[^\s"'$`]*[^\s"'$`&;|<>])(?:[&;|<>](?=[^\s&>/])|\((?=[^\s)]*\)?\S*$))/,
    /^[<>]=|^#/,
    /(?<=^[^"']*\w)'(?=[^']*$)/,
    /(?<=^\s*[{[][\s{[]*)"/,
    /(?<=^[^"']*[\w:])\\(?=\w)/,
  ],
  double: [DOLLAR, LONE_BACKTICK, /(?<!\\)"/],
  single: [/'(?!\\''|"'"')(?<!'\\'|'\\''|'"'|'"'"')/],
  ansi: [],
};

/** A longer text is a script, and would take the patterns long. */
const LONGEST = 2000;

const isSuspect = (piece: CommandPiece): piece is TextPiece & Required<Pick<TextPiece, 'splicedFrom'>> =>
  'text' in piece && piece.splicedFrom !== undefined && piece.text.length <= LONGEST && SPECIAL.test(piece.text);

interface SpliceContext {
  lex(source: CommandText): ShellSyntax | undefined;
  /** The command or its `env` sets this shell variable. */
  isSet(name: string): boolean;
}

/** Finds a defined variable that looks like data, of which the shell would read a part as code. */
export function checkSplicedData(pieces: CommandPiece[], context: SpliceContext, diagnostics: Diagnostics): void {
  const suspects = new Map<CommandPiece, TextPiece>();
  // With a hole in the place of each, the lexer tells what it stands in.
  const withHoles = pieces.map((piece): CommandPiece => {
    if (!isSuspect(piece)) return piece;
    const hole: CommandPiece = { value: { kind: 'literal', value: piece.text }, ...piece.splicedFrom };
    suspects.set(hole, piece);
    return hole;
  });
  const syntax = suspects.size > 0 ? context.lex(new CommandText(withHoles)) : undefined;
  if (!syntax) return;
  const programs = new Set(
    syntax.commands.flatMap(({ words: [first] }) => (spelling(first).length === 1 ? (first?.parts ?? []) : [])),
  );
  const code = new Set([...programs].flatMap((part) => ('slot' in part ? part.slot : [])));
  for (const slot of syntax.slots.values()) {
    const piece = suspects.get(slot.piece);
    if (!piece || code.has(slot) || slot.role !== 'text' || slot.isInQuotedDocument) continue;
    const sign = signIn(piece.text, slot, context);
    if (sign) diagnostics.report(dataReadAsCode(slot.piece.written, sign), slot.piece.at);
  }
}

/** The first character that gives the text away. */
function signIn(text: string, { quoting, isInDocument }: HoleSlot, { isSet }: SpliceContext): string | undefined {
  const isExpanded = quoting === 'bare' || quoting === 'double';
  // What the text itself quotes or escapes is safe.
  const exposed =
    quoting === 'bare' ? text.replace(/'[^']*'|\\\W/g, "''") : isExpanded ? text.replace(/\\\W/g, '_') : text;
  const meant = exposed.replace(/\$([A-Za-z_]\w*)/g, (whole, name: string) => (isSet(name) ? '_' : whole));
  if (isExpanded && /\$[a-z]/.test(meant)) return '$';
  const signs = isInDocument ? [DOLLAR, LONE_BACKTICK] : SIGNS[quoting];
  return signs.map((sign) => sign.exec(meant)?.[0][0]).find(Boolean);
}
