// What `uri` sends.
import { readFileSync } from 'node:fs';
import { toNative } from '../../../../jinja/values/native.ts';
import { str } from '../../../../jinja/values/print.ts';
import { Dict, type JinjaValue } from '../../../../jinja/values/value.ts';
import { bytesOf } from '../../../../values/bytes.ts';
import { RunError } from '../../../../values/errors.ts';
import { dumps } from '../../../../values/python/dumps.ts';
import type { ModuleHost, ModuleOptions } from '../../definition.ts';
import { localSource } from '../changes/local-source.ts';
import { hostPath, lookAt } from '../looks/path.ts';
import type { WebRequest } from './settings.ts';

export const CONTENT_TYPES: Record<string, string> = {
  json: 'application/json',
  'form-urlencoded': 'application/x-www-form-urlencoded',
};

export async function bodyIn(host: ModuleHost, options: ModuleOptions): Promise<Pick<WebRequest, 'body' | 'bodyPath'>> {
  const format = options.text('body_format');
  if (format === 'form-multipart')
    throw new RunError("scc's `uri` lacks `body_format: form-multipart`", 'run `curl --form` with `command`');
  if (options.all.has('src')) {
    if (!options.flag('remote_src')) return { body: readFileSync(localSource(host, 'files', options)) };
    return { bodyPath: (await lookAt(host, await hostPath(options, 'src', host))).path };
  }
  const body = options.all.get('body') ?? null;
  if (typeof body === 'string') return { body: bytesOf(body) };
  if (format === 'json') return { body: bytesOf(dumps(toNative(body))) };
  if (body === null) return {};
  if (format === 'form-urlencoded') return { body: bytesOf(formText(body)) };
  throw new RunError('`body` must be text', 'for data, add `body_format: json`');
}

function formText(body: JinjaValue): string {
  const pairs = body instanceof Dict ? body.entries() : body;
  if (!Array.isArray(pairs) || !pairs.every((pair): pair is JinjaValue[] => Array.isArray(pair) && pair.length === 2))
    throw new RunError('the `body` of a form must be a table, or a list of pairs');
  const fields = pairs.flatMap(([name = '', values = null]) =>
    (Array.isArray(values) ? values : [values]).flatMap((value) =>
      value === null ? [] : `${escaped(name)}=${escaped(value)}`,
    ),
  );
  return fields.join('&');
}

const escaped = (value: JinjaValue): string =>
  bytesOf(str(value))
    .toString('latin1')
    .replace(/[^\w.~ -]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`)
    .replaceAll(' ', '+');
