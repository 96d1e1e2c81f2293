import { existsSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { makeScalar } from '../../../files/documents/build.ts';
import type { ScalarNode } from '../../../files/documents/node.ts';
import { untranslatable } from '../../diagnostics/catalogue/dialects.ts';
import type { Draft } from '../kit/native.ts';
import { literalText } from '../kit/template.ts';
import type { NetShellConfig, ScriptSource } from './config.ts';
import { isOneWord } from './reading.ts';

const FIRST_LINE = /^#!\s*(?:\S*\/)?(?:env\s+)?(.*\S)/;

/** A step's `script`, which the manual allows to be code. */
export function stepScript(script: ScalarNode, config: NetShellConfig): ScriptSource {
  const { variables, reading, files } = config;
  const text = variables.expand(script.text).trim();
  if (reading.followsProgram || (isOneWord(text) && /\/|\.(ba)?sh$/.test(text))) return scriptFile(script, config);
  if (existsSync(resolve(files.cwd, text)))
    reading.warnIfUnclear('takes this for a file, and not for a command', script.span);
  return { code: script };
}

export function scriptFile(written: ScalarNode, config: NetShellConfig): ScriptSource {
  const { variables, reading, files, diagnostics } = config;
  const text = variables.expand(written.text).trim();
  if (text.includes('{{')) {
    const wayRound = "scripts are read when compiling: use only the file's and its steps' `variables` in the path";
    diagnostics.report(
      untranslatable('net-shell', 'script path that is only known in the run', wayRound),
      written.span,
    );
    return {};
  }
  const path = makeScalar(text, written.span);
  const [beside, here] = [files.pathOf(path), resolve(files.cwd, text)];
  const [found, other] = (reading.followsProgram ? [here, beside] : [beside, here]).filter(existsSync);
  if (other && other !== found)
    reading.warnIfUnclear('takes the file of this name in the working directory', path.span);
  if (!found && reading.followsProgram) return { path, isMissing: true };
  const code = files.read(found ?? beside, path.span)?.scalar();
  if (!found || !reading.followsProgram || isAbsolute(text)) return { code, path };
  return { code, path: makeScalar(relative(dirname(config.path), found), path.span) };
}

/** A file that needs nothing filled in or put ahead of it is run as it is. */
export function wholeFile(path: ScalarNode, code: ScalarNode, { reading }: NetShellConfig): Draft {
  const interpreter = FIRST_LINE.exec(code.text)?.[1] ?? 'bash';
  // bash runs what these shells run, so that is no change to a file that was written from the manual.
  const isBash = reading.followsProgram || (reading.fitsProgram && /^(da|a)?sh$/.test(interpreter));
  if (interpreter !== 'bash' && !isBash)
    reading.warnIfUnclear('runs this under plain bash, whatever its first line says', path.span);
  return { script: literalText(path), shell: isBash && interpreter !== 'bash' ? 'bash' : undefined };
}

/** net-shell's scripts go on after a failing line. */
export const asCommand = (command: ScalarNode): Draft =>
  /[\n;|]/.test(command.text.trim()) ? { command, errexit: false } : command;
