import { posix } from 'node:path';
import { str } from '../../../jinja/values/print.ts';
import { RunError } from '../../../values/errors.ts';
import { splitWords } from '../../../values/python/shlex.ts';
import type { ModuleHost, ModuleOptions, OperationValues, PlayModule } from '../definition.ts';
import { expectAtMostOne } from '../files/edits/editing.ts';
import { expandPath, hostPath } from '../files/looks/path.ts';
import { askPackages } from './look.ts';

const COMPARISON = /^\s*(?:[<>]|[=!~]=)/;
const PASSWORD_IN_URL = /\/\/[^\s/:]*:([^\s/]+)@/g;
const OF_VERSION_CONTROL = /^(?:bzr|git|hg|svn)\+/;

export const pip: PlayModule = {
  options: {
    name: { type: 'list' },
    version: { type: 'text' },
    requirements: { type: 'text' },
    state: { type: 'text', choices: ['absent', 'forcereinstall', 'latest', 'present'], default: 'present' },
    editable: { type: 'boolean', default: false },
    extra_args: { type: 'text' },
    executable: { type: 'path' },
    chdir: { type: 'path' },
    umask: { type: 'text' },
    virtualenv: { type: 'path' },
    virtualenv_command: { type: 'path', default: 'virtualenv' },
    virtualenv_python: { type: 'text' },
    virtualenv_site_packages: { type: 'boolean', default: false },
  },
  operations: ['pip'],
  differs:
    'A check asks pip what it would install, [as the operation does](operations.md#pip). `state: absent` takes names, and no `requirements` or URL. `stdout` has all that pip printed, and `stderr` is empty. `cmd` has versions as they were written.',
  async run(options, host) {
    expectAtMostOne(options, 'name', 'requirements');
    expectAtMostOne(options, 'executable', 'virtualenv');
    if (!options.all.has('name') && !options.all.has('requirements'))
      throw new RunError('`pip` needs `name` or `requirements`');
    const [packages, requirements, state] = [packagesIn(options), options.text('requirements'), options.text('state')];
    if (packages.length === 0 && !requirements) {
      host.warn('`pip` has neither a name nor a file of requirements');
      return { changed: false };
    }
    const extras = wordsIn(options, 'extra_args');
    for (const [, password = ''] of [...packages, ...extras].join(' ').matchAll(PASSWORD_IN_URL))
      host.addSecret(password);
    const place = await placeOf(options, host);
    const { changed, fields } = await host.operate('pip', {
      name: packages,
      requirements: requirements || undefined,
      state: state === 'forcereinstall' ? 'reinstalled' : state,
      options: options.flag('editable') && !extras.includes('-e') ? [...extras, '-e'] : extras,
      umask: options.text('umask')?.padStart(3, '0'),
      ...place,
    });
    const stdout = `${fields.output ?? ''}`;
    // These are the signs that Ansible goes by, so a package that pip installs quietly is no change.
    const goesByList = state !== 'absent' && (requirements || packages.some((each) => OF_VERSION_CONTROL.test(each)));
    const isNoticed = goesByList ? fields.versions_changed : /Successfully (?:un)?installed/.test(stdout);
    return {
      changed: host.isCheck ? changed : isNoticed === true || fields.made_virtualenv === true,
      cmd: fields.command,
      name: options.texts('name') ?? null,
      ...Object.fromEntries(['version', 'requirements', 'state'].map((name) => [name, options.text(name) ?? null])),
      virtualenv: place.virtualenv ?? null,
      stdout,
      stderr: '',
    };
  },
};

function packagesIn(options: ModuleOptions): string[] {
  const packages: string[] = [];
  // A comma parts packages, but not the limits of one version, nor the extras in brackets.
  for (const piece of options.texts('name')?.flatMap((name) => name.split(',')) ?? []) {
    const goesOn = packages.length > 0 && (COMPARISON.test(piece) || /\[[^\]]*$/.test(packages.at(-1) ?? ''));
    packages.push(goesOn ? `${packages.pop()},${piece.trim()}` : piece.trim());
  }
  const version = options.text('version');
  if (version === undefined || packages.length === 0) return packages;
  if (options.text('state') === 'latest')
    throw new RunError('`version` and `state: latest` exclude each other', 'keep one');
  const [only = '', another] = packages;
  if (another !== undefined || /^[^/]*[<>=]/.test(only))
    throw new RunError('`version` is for one `name` that has none of its own', 'write each as name==version');
  return [version === '' ? only : `${only}${COMPARISON.test(version) ? '' : '=='}${version}`];
}

function wordsIn(options: ModuleOptions, name: string): string[] {
  const words = splitWords(options.text(name) ?? '');
  if (!words) throw new RunError(`a quote in \`${name}\` is never closed`);
  return words;
}

/** Which pip runs, and in which folder. */
async function placeOf(options: ModuleOptions, host: ModuleHost): Promise<OperationValues> {
  const [folder, executable, virtualenv] = [
    await hostPath(options, 'chdir', host),
    await hostPath(options, 'executable', host),
    await hostPath(options, 'virtualenv', host),
  ];
  const directory = folder || undefined;
  if (executable) return { directory, program: [executable] };
  const chosen = str(host.values.variable('ansible_python_interpreter') ?? 'auto');
  const [python = '', hasPip] = await askPackages(host, 'python', chosen.startsWith('auto') ? '' : chosen);
  if (!virtualenv) return { directory, program: hasPip ? [python, '-m', 'pip.__main__'] : undefined };
  return {
    directory,
    virtualenv: posix.isAbsolute(virtualenv) ? virtualenv : posix.join(folder, virtualenv),
    make_with: await commandThatMakes(options, host, python),
  };
}

async function commandThatMakes(options: ModuleOptions, host: ModuleHost, usualPython: string): Promise<string[]> {
  const [program = '', ...words] = wordsIn(options, 'virtualenv_command');
  const python = options.text('virtualenv_python');
  const isVenv = /pyvenv|-m venv/.test(options.text('virtualenv_command') ?? '');
  if (isVenv && python)
    throw new RunError('venv takes no `virtualenv_python`', 'name that Python in `virtualenv_command`');
  return [
    await expandPath(host, program),
    ...words,
    ...(options.flag('virtualenv_site_packages') ? ['--system-site-packages'] : []),
    ...(isVenv ? [] : [`-p${python || usualPython}`]),
  ];
}
