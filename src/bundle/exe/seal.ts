/** The lengths of an executable's first two parts, and the hash of both. templates/node/launcher.cjs reads it too. */
export interface ExecutableSeal {
  node: number;
  bundle: number;
  sha256: string;
}

export const lastLine = ({ node, bundle, sha256 }: ExecutableSeal): string =>
  `\nscc executable 1; Node: ${node} bytes, the bundle: ${bundle} bytes, sha256 of both ${sha256}\n`;

export function readLastLine(end: string): ExecutableSeal | undefined {
  const [, node, bundle, sha256] =
    /\nscc executable 1; Node: (\d+) bytes, the bundle: (\d+) bytes, sha256 of both (\w{64})\n$/.exec(end) ?? [];
  return sha256 ? { node: Number(node), bundle: Number(bundle), sha256 } : undefined;
}
