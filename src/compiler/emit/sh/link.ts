import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { packageFile, readPackageFile } from '../../package.ts';

/** A function of the runtime, or the variable that holds an awk program. */
interface RuntimeDefinition {
  name: string;
  text: string;
  /** Programs that it runs. */
  needs: string[];
}

interface RuntimeFile {
  path: string;
  /** Its assignments, which come with any of its functions. */
  preamble: string;
  definitions: RuntimeDefinition[];
}

const FOLDER = 'templates/sh';
const FUNCTION = /^(?:# needs: (.*)\n)?(?:# shellcheck .*\n)*(\w+)\(\) \{(?:.*\}$|[\s\S]*?^\}$)/gm;

const withoutComments = (text: string): string =>
  text.replace(/^[ \t]*#(?! shellcheck disable).*\n/gm, '').replace(/\n\n+/g, '\n');

export function readTemplates(): RuntimeFile[] {
  const paths = readdirSync(packageFile(FOLDER), { recursive: true, encoding: 'utf8' }).sort();
  return paths.filter((path) => /\.(sh|awk)$/.test(path)).map(readTemplate);
}

function readTemplate(path: string): RuntimeFile {
  const source = readPackageFile(`${FOLDER}/${path}`);
  if (path.endsWith('.awk')) {
    const name = `_awk_${basename(path, '.awk').replaceAll('-', '_')}`;
    const text = `${name}='${withoutComments(source).replaceAll("'", "'\\''")}'`;
    return { path, preamble: '', definitions: [{ name, text, needs: ['awk'] }] };
  }
  const definitions = [...source.matchAll(FUNCTION)].map(([text, needs, name = '']) => ({
    name,
    text: withoutComments(text),
    needs: needs?.split(' ') ?? [],
  }));
  return { path, preamble: withoutComments(source.replace(FUNCTION, '')).trim(), definitions };
}

/** The functions of the runtime that this code names, those that they name in turn, and the programs that they run. */
export function link(templates: RuntimeFile[], code: string): { runtime: string; programs: string[] } {
  const byName = new Map(
    templates.flatMap((file) => file.definitions.map((definition) => [definition.name, { file, definition }])),
  );
  const used = new Set<RuntimeDefinition | RuntimeFile>();
  const visit = (text: string): void => {
    for (const word of new Set(text.match(/\w+/g))) {
      const { file, definition } = byName.get(word) ?? {};
      if (!file || !definition || used.has(definition)) continue;
      const preamble = used.has(file) ? '' : file.preamble;
      used.add(definition).add(file);
      // The words of an awk program name no shell functions.
      if (!definition.name.startsWith('_awk_')) visit(`${preamble}\n${definition.text}`);
    }
  };
  visit(code);
  const sections = templates
    .filter((template) => used.has(template))
    .map(({ path, preamble, definitions }) => ({
      path,
      preamble,
      carried: definitions.filter((each) => used.has(each)),
    }));
  // The basics come first, since other files' assignments read theirs.
  sections.sort((a, b) => Number(b.path === 'base/text.sh') - Number(a.path === 'base/text.sh'));
  const runtime = sections
    .map(({ path, preamble, carried }) =>
      [`# ${path}`, preamble, ...carried.map(({ text }) => text)].filter(Boolean).join('\n'),
    )
    .join('\n\n');
  return {
    runtime,
    programs: [...new Set(sections.flatMap(({ carried }) => carried.flatMap(({ needs }) => needs)))].sort(),
  };
}
