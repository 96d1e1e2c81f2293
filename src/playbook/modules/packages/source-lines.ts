// The lines of apt's .list files, as Ansible reads and spells them.
import { linesOf, textOfLines } from '../system/look.ts';

export interface AptSourceLine {
  /** With single spaces, if it is valid. */
  source: string;
  isValid: boolean;
  isEnabled: boolean;
  comment: string;
}

export function readSourceLine(written: string): AptSourceLine {
  const isEnabled = !written.trim().startsWith('#');
  const rest = written.trim().slice(isEnabled ? 0 : 1);
  const hash = rest.indexOf('#');
  const source = (hash > 0 ? rest.slice(0, hash) : rest).trim();
  const isValid = /^(?:deb|deb-src|rpm|rpm-src)(?:\s|$)/.test(source);
  const comment = hash > 0 ? rest.slice(hash + 1).trim() : '';
  return { source: isValid ? source.replace(/\s+/g, ' ') : source, isValid, isEnabled, comment };
}

export const readSourceLines = (text: string): AptSourceLine[] => linesOf(text).map(readSourceLine);

export const spellSourceLines = (lines: AptSourceLine[]): string =>
  textOfLines(
    lines.map(({ source, isEnabled, comment }) => (isEnabled ? '' : '# ') + source + (comment && ` # ${comment}`)),
  );

/** The words of its address, without the scheme and the login. */
export function fileNameFor(source: string): string {
  const [, address = ''] = source.replace(/\[[^\]]+\]/g, '').split(/\s+/);
  const place = address.replace(/^\w+:\/\//, '').replace(/^[^@]*@/, '');
  return place.match(/[A-Za-z0-9]+/g)?.join('_') ?? '';
}
