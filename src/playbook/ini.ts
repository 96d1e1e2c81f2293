/** The sections of an INI text as Python reads them, with their keys in lower case. Undefined if it is none. */
export function readIniText(text: string, { keepsCase = false } = {}): Map<string, Map<string, string>> | undefined {
  const sections = new Map<string, Map<string, string>>();
  let section: Map<string, string> | undefined;
  let key: string | undefined;
  for (const line of text.split('\n').filter((each) => !/^\s*(?:[#;]|$)/.test(each))) {
    const name = /^\s*\[(.+)\]/.exec(line)?.[1];
    const [, written, value = ''] = /^\s*([^=:]+?)\s*[=:](.*)$/.exec(line) ?? [];
    if (section && key !== undefined && /^\s/.test(line)) section.set(key, `${section.get(key)}\n${line.trim()}`);
    else if (name !== undefined) {
      section = sections.get(name) ?? new Map();
      sections.set(name, section);
      key = undefined;
    } else if (section && written !== undefined) {
      key = keepsCase ? written : written.toLowerCase();
      section.set(key, value.trim());
    } else return undefined;
  }
  return sections;
}
