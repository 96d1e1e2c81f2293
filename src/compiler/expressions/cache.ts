import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';

const VERSION = 1;
/** Entries are spread over 64 files, so that a compilation reads little and the whole stays near 8 MB. */
const SHARDS = 64;
const SHARD_SIZE = 128 * 1024;

type Shard = Map<string, string>;

const shards = new Map<string, Shard>();
const changed = new Set<string>();
let build: string | undefined;

const digest = (text: string): string =>
  process.getBuiltinModule('node:crypto').createHash('sha256').update(text).digest('hex');

/** What `compute` gave for this content before, on this build of scc. Nothing is kept when it gives undefined. */
export function cached<Result extends string | undefined>(content: string, compute: () => Result): Result | string {
  const folder = cacheFolder();
  if (!folder) return compute();
  const key = digest(`${thisBuild()}\n${content}`);
  const file = join(folder, `${Number.parseInt(key.slice(0, 2), 16) % SHARDS}`);
  const shard = shards.get(file) ?? readShard(file);
  shards.set(file, shard);
  const result = shard.get(key) ?? compute();
  if (result !== undefined && !shard.has(key)) {
    shard.set(key, result);
    changed.add(file);
  }
  return result;
}

export function saveCache(): void {
  for (const file of changed) writeShard(file, shards.get(file) ?? new Map());
  changed.clear();
  shards.clear();
}

function cacheFolder(): string | undefined {
  const { XDG_CACHE_HOME: chosen = '', HOME: home = '' } = process.env;
  const base = isAbsolute(chosen) ? chosen : join(home, '.cache');
  return isAbsolute(base) ? join(base, 'scc', 'expressions') : undefined;
}

/** Another build of scc may read the same expression differently. */
function thisBuild(): string {
  if (!build) {
    const { size, ctimeMs } = statSync(new URL(import.meta.url));
    build = `${size} ${ctimeMs}`;
  }
  return build;
}

/** What is cached ends up in commands, so a file that is damaged, or that someone else could write, is not believed. */
function readShard(file: string): Shard {
  try {
    const { uid, mode } = statSync(file);
    const [sum, body = ''] = readFileSync(file, 'utf8').split('\n');
    const { version, entries } = JSON.parse(body);
    const isTrusted = uid === process.geteuid?.() && (mode & 0o022) === 0 && sum === digest(body);
    return new Map(isTrusted && version === VERSION ? entries : []);
  } catch {
    return new Map();
  }
}

function writeShard(file: string, shard: Shard): void {
  const entries: [string, string][] = [];
  let size = 0;
  for (const entry of [...shard].reverse()) {
    if (size > SHARD_SIZE) break;
    entries.push(entry);
    size += entry[0].length + entry[1].length;
  }
  const body = JSON.stringify({ version: VERSION, entries: entries.reverse() });
  const temporary = `${file}.${process.pid}`;
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    try {
      writeFileSync(temporary, `${digest(body)}\n${body}`, { mode: 0o600, flag: 'wx' });
      renameSync(temporary, file);
    } finally {
      rmSync(temporary, { force: true });
    }
  } catch {
    // The cache only saves time.
  }
}
