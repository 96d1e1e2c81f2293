export type LogLevel = 'debug' | 'info' | 'warn' | 'error';

const LEVELS: LogLevel[] = ['debug', 'info', 'warn', 'error'];

export const isShown = (level: LogLevel, least: LogLevel): boolean => LEVELS.indexOf(level) >= LEVELS.indexOf(least);

/** Keeps text that came from a host or a value from steering the terminal. */
export const printable = (text: string): string => text.replace(/\r\n/g, '\n').replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');

export const firstLine = (text: string): string => printable(text.trim().split(/\r?\n/, 1)[0] ?? '');

export const indented = (text: string, margin: string): string => printable(text).trimEnd().replace(/^/gm, margin);

export function formatDuration(ms: number): string {
  if (ms < 999.5) return `${Math.round(ms)}ms`;
  if (ms < 59_950) return `${(ms / 1000).toFixed(1)}s`;
  const seconds = Math.round(ms / 1000);
  const [large, units] = seconds < 3600 ? [seconds, 'ms'] : [Math.floor(seconds / 60), 'hm'];
  return `${Math.floor(large / 60)}${units[0]}${String(large % 60).padStart(2, '0')}${units[1]}`;
}

/** Lines up rows of a term and its meaning. */
export function columns(rows: string[][]): string[] {
  const width = rows.reduce((widest, [term = '']) => Math.max(widest, term.length), 0);
  return rows.map(([term = '', text = '']) =>
    `${term.padEnd(width)}  ${text.trim().replace(/\s*\n\s*/g, ' ')}`.trimEnd(),
  );
}

export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${(bytes / 1024 ** power).toFixed(power > 0 ? 1 : 0)} ${['B', 'KiB', 'MiB', 'GiB', 'TiB'][power]}`;
}
