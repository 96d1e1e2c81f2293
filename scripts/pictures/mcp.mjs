import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { SCC, withShop } from './shop.mjs';
import { writePicture } from './svg.mjs';

const styled = (code, text) => `\x1b[${code}m${text}\x1b[0m`;

await withShop(async (cwd) => {
  const client = new Client({ name: 'picture', version: '1' });
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [SCC, 'mcp'], cwd, env: { HOME: cwd } }),
  );
  const lines = [`${styled(2, '$')} ${styled(1, 'scc mcp')}`, '', styled(36, '→ tools/list')];
  for (const { name, description, inputSchema, annotations } of (await client.listTools()).tools) {
    const inputs = Object.entries(inputSchema.properties).map(([input, { type }]) => `${input}: ${type}`);
    const about = annotations?.readOnlyHint ? styled(2, 'read-only') : description;
    lines.push(`← ${styled(1, `${name}(${inputs.join(', ')})`.padEnd(36))}${about}`);
  }
  const check = { name: 'check_deploy', arguments: { version: '2.4.1' } };
  const { changed, changes } = (await client.callTool(check)).structuredContent;
  const { hosts, steps } = changes.find((each) => each.steps.some(({ diff }) => diff));
  lines.push(
    '',
    styled(36, `→ tools/call ${check.name} ${JSON.stringify(check.arguments)}`),
    styled(
      32,
      `← {"changed":${changed},"changes":[… {"hosts":${JSON.stringify(hosts)},"steps":[{"label":"${steps[0].label}",`,
    ),
    styled(32, `   "diff":${JSON.stringify(steps[0].diff)} …`),
  );
  for (const version of ['2.4.1', '2.5.0']) {
    const progress = [];
    const call = { name: 'deploy', arguments: { version } };
    const { isError, structuredContent } = await client.callTool(call, undefined, {
      onprogress: (note) => progress.push(note),
    });
    const { result, error, exit_code } = structuredContent;
    const shown = JSON.stringify({ result, error, exit_code }).replace(/}$/, ', …}');
    lines.push(
      '',
      styled(36, `→ tools/call deploy ${JSON.stringify(call.arguments)}`),
      styled(2, '  …'),
      ...progress.slice(-3).map(({ progress, message }) => styled(2, `← progress ${progress}: ${message}`)),
      styled(isError ? 31 : 32, `← ${isError ? 'isError ' : ''}${shown}`),
    );
  }
  await client.close();
  writePicture(
    'mcp',
    'A client lists the tools of scc mcp, checks a deploy, and makes one call that succeeds and one that fails',
    lines,
    100,
  );
});
