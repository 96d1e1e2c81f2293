/** By lower-case keyword, as `ssh -G` prints them. The first value wins, but for keywords that add up. */
export type SshSettings = Map<string, string[]>;

export function toSettings(entries: [keyword: string, value: string][]): SshSettings {
  const settings: SshSettings = new Map();
  for (const [keyword, value] of entries) settings.set(keyword, [...(settings.get(keyword) ?? []), value]);
  return settings;
}

export const isNone = (value: string | undefined): boolean => value?.toLowerCase() === 'none';

export const isOff = (value: string | undefined): boolean => /^(?:none|no|false)$/i.test(value ?? '');

/** Their values are names or commands, of which `false` is one. */
const TEXT = /command$|^proxyjump$|^hostkeyalias$|^revokedhostkeys$|^bind|file$|provider$/;

/** Absent when it is switched off. */
export function settingOf(settings: SshSettings, keyword: string): string | undefined {
  const value = settings.get(keyword)?.[0];
  return (TEXT.test(keyword) ? isNone(value) : isOff(value)) ? undefined : value;
}

export const asOptions = (settings: string[]): string[] => settings.flatMap((setting) => ['-o', setting]);

export const quoteValue = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

export const quotePath = (path: string): string => quoteValue(path.replaceAll('%', '%%'));
