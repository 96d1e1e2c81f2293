import { counted } from './counted.ts';
import type { Diagnostic, Location } from './diagnostics.ts';
import { harmless, windowOf } from './excerpt.ts';
import { hideSecrets } from './secrets.ts';

const STYLES = { error: '1;31', warning: '1;33', note: '1;32', frame: '1;34', strong: '1' };

type Paint = (style: keyof typeof STYLES, text: string) => string;

/** Diagnostics as a person reads them, with a closing count. Empty when there are none. */
export function renderDiagnostics(list: readonly Diagnostic[], { colour = false }: { colour?: boolean } = {}): string {
  if (list.length === 0) return '';
  const paint: Paint = (style, text) => (colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  return `${[...list.map((diagnostic) => renderOne(diagnostic, paint)), paint('strong', countOf(list))].join('\n\n')}\n`;
}

/** Diagnostics as a program reads them: a JSON array. */
export function renderDiagnosticsJson(list: readonly Diagnostic[]): string {
  const place = ({ file, line, column }: Location): object => ({ file, line, column });
  const entries = list.map((diagnostic) => ({
    severity: diagnostic.severity,
    code: diagnostic.code,
    message: diagnostic.message,
    ...place(diagnostic),
    help: diagnostic.help ?? null,
    notes: diagnostic.notes.map((note) => ({ message: note.message, ...place(note) })),
  }));
  return `${JSON.stringify(entries, null, 2)}\n`;
}

function renderOne(diagnostic: Diagnostic, paint: Paint): string {
  const { severity, code, message, help, notes } = diagnostic;
  const margin = ' '.repeat(Math.max(...[diagnostic, ...notes].map(({ line }) => String(line).length)));
  const lines = [
    paint(severity, `${severity}[${code}]`) + paint('strong', `: ${harmless(message)}`),
    ...renderPlace(diagnostic, margin, paint, (width) => paint(severity, '^'.repeat(width))),
    ...notes.flatMap((note) => [
      `${paint('note', 'note')}: ${harmless(note.message)}`,
      ...renderPlace(note, margin, paint, (width) => paint('note', '-'.repeat(width))),
    ]),
  ];
  if (help) {
    const text = harmless(help).replaceAll('\n', `\n${margin}         `);
    lines.push(`${margin} ${paint('frame', '=')} ${paint('strong', 'help')}: ${text}`);
  }
  return lines.join('\n');
}

function renderPlace(at: Location, margin: string, paint: Paint, mark: (width: number) => string): string[] {
  const arrow = `${margin}${paint('frame', '-->')} ${harmless(at.file)}:${at.line}:${at.column}`;
  if (at.excerpt === undefined) return [arrow];
  const { text, indent, width } = windowOf(withoutSecrets(at.excerpt), at);
  const bar = `${margin} ${paint('frame', '|')}`;
  const source = `${paint('frame', `${String(at.line).padStart(margin.length)} |`)} ${text}`;
  return [arrow, bar, source.trimEnd(), `${bar} ${' '.repeat(indent)}${mark(width)}`];
}

let latest = { line: '', shown: '' };

/** Remembers the last line, since a generated file can have all its errors on one very long one. */
function withoutSecrets(line: string): string {
  if (line !== latest.line) latest = { line, shown: hideSecrets(line) };
  return latest.shown;
}

function countOf(list: readonly Diagnostic[]): string {
  return (['error', 'warning'] as const)
    .map((severity) => ({ severity, count: list.filter((diagnostic) => diagnostic.severity === severity).length }))
    .filter(({ count }) => count > 0)
    .map(({ severity, count }) => counted(count, severity))
    .join(', ');
}
