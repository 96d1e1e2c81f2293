import type { HostServices } from '../../transport.ts';
import { matchesPatterns } from './patterns.ts';
import type { Route } from './route.ts';

/** What `SendEnv` and `SetEnv` ask the server to put in a session's environment. */
export function sessionEnv({ settings }: Route, env: HostServices['env']): Record<string, string> {
  const patterns = settings.get('sendenv') ?? [];
  const sent = Object.entries(env).filter(
    ([name, value]) => value !== undefined && matchesPatterns(name, patterns, 'exact case'),
  );
  const set = (settings.get('setenv') ?? []).map((assignment) => assignment.split(/=(.*)/s, 2));
  // Of two assignments to one name, the first wins.
  return Object.fromEntries([...sent, ...set.reverse()]);
}
