import { formatBytes, formatDuration } from '../../values/display.ts';
import type { Screen } from './screen.ts';

export interface Activity {
  title: string;
  since: number;
  transfer?: { bytes: number; total?: number; since: number; bytesBefore: number };
}

const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const TICK_MS = 100;
const BAR_WIDTH = 16;

/** Keeps a terminal's last line saying what is running. Gives the function that stops it. */
export function showStatusLine(screen: Screen, running: () => Activity[]): () => void {
  let frame = 0;
  const timer = setInterval(() => {
    const text = statusText(running(), Date.now(), (process.stderr.columns || 80) - 3);
    screen.status(text && `${screen.paint('cyan', SPINNER.charAt(frame++ % SPINNER.length))} ${text}`);
  }, TICK_MS).unref();
  return () => clearInterval(timer);
}

export function statusText(running: Activity[], now: number, width: number): string {
  const shown = running.find(({ transfer }) => transfer) ?? running[0];
  if (!shown) return '';
  const progress = shown.transfer ? transferText(shown.transfer, now) : formatDuration(now - shown.since);
  const figures = `  ${progress}${running.length > 1 ? `  +${running.length - 1} more` : ''}`;
  const room = Math.max(8, width - figures.length);
  return `${shown.title.length > room ? `${shown.title.slice(0, room - 1)}…` : shown.title}${figures}`;
}

function transferText({ bytes, total, since, bytesBefore }: NonNullable<Activity['transfer']>, now: number): string {
  const perMs = now > since ? (bytes - bytesBefore) / (now - since) : 0;
  const rate = perMs > 0 ? ` ${formatBytes(perMs * 1000)}/s` : '';
  if (!total) return `${formatBytes(bytes)}${rate}`;
  const share = Math.min(1, bytes / total);
  const bar = '█'.repeat(share * BAR_WIDTH).padEnd(BAR_WIDTH, '░');
  const left = rate && ` ${formatDuration(Math.max(0, total - bytes) / perMs)} left`;
  return `${bar} ${Math.floor(share * 100)}% of ${formatBytes(total)}${rate}${left}`;
}
