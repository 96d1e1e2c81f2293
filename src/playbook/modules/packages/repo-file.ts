// A .repo file, as Python's configparser reads and writes it: comments are lost, and a value may have several lines.
import { RunError } from '../../../values/errors.ts';

export type RepoSections = Map<string, Map<string, string>>;

export function readSections(text: string, path: string): RepoSections {
  const sections: RepoSections = new Map();
  let section: Map<string, string> | undefined;
  let key: string | undefined;
  for (const [index, written] of text.split('\n').entries()) {
    const line = written.trim();
    if (line === '' || /^[#;]/.test(line)) continue;
    const [, heading] = /^\[(.+)\]/.exec(line) ?? [];
    const [, name, value = ''] = /^(.+?)\s*[=:]\s*(.*)$/.exec(line) ?? [];
    if (section && key !== undefined && /^\s/.test(written)) section.set(key, `${section.get(key)}\n${line}`);
    else if (heading !== undefined) {
      section = sections.get(heading) ?? new Map();
      sections.set(heading, section);
      key = undefined;
    } else if (section && name !== undefined) {
      key = name.toLowerCase();
      section.set(key, value);
    } else throw new RunError(`line ${index + 1} of ${path} is neither a section's name nor one of its settings`);
  }
  return sections;
}

/** Sorted, two texts are the same if they mean the same. */
export function spellSections(sections: RepoSections, order: 'sorted' | 'as they come'): string {
  const ordered = (texts: string[]): string => (order === 'sorted' ? texts.sort() : texts).join('');
  const spell = ([key, value]: [string, string]): string => `${key} = ${value.replaceAll('\n', '\n\t')}\n`;
  return ordered([...sections].map(([name, settings]) => `[${name}]\n${ordered([...settings].map(spell))}\n`));
}
