import type { Input, SiteGroup } from '../program/index.ts';
import { printable } from '../values/display.ts';
import { groupNotes, inputNotes, typeName } from './inputs.ts';

/** An INI inventory in which every host and value is a comment, so that one which nobody filled in is refused. */
export function inventoryTemplate(scenarioName: string, groups: SiteGroup[]): string {
  const heading = [
    `The hosts for ${scenarioName}. Fill this in, and give it with -i FILE. --list-hosts shows how it is read.`,
    'Write one host a line. Beside ansible_host it may have ansible_port, ansible_user, ansible_ssh_private_key_file,',
    "and any variable of its group, which wins over the group's own value.",
  ];
  const sections = [heading.flatMap(comment), ...groups.flatMap(sectionsOf)];
  return sections.map((lines) => `${lines.join('\n')}\n`).join('\n');
}

function sectionsOf(group: SiteGroup): string[][] {
  const { name, min, variables } = group;
  const stem = name === 'all' ? 'host' : name;
  const examples = Array.from({ length: Math.min(Math.max(min, 1), 3) }, (_, index) => `${stem}${index + 1}`);
  const hosts = [
    `[${name}]`,
    ...comment(groupNotes(group)),
    ...examples.map((host) => `#${host} ansible_host=ADDRESS`),
  ];
  return variables.length > 0 ? [hosts, [`[${name}:vars]`, ...variables.flatMap(variableLines)]] : [hosts];
}

function variableLines(input: Input): string[] {
  const isData = input.type === 'list' || input.type === 'object';
  return [
    ...comment(`${input.written} <${typeName(input)}${isData ? ', as JSON' : ''}> ${inputNotes(input)}`),
    `#${input.written}=`,
  ];
}

const comment = (text: string): string[] => text.split('\n').map((line) => `# ${printable(line)}`.trimEnd());
